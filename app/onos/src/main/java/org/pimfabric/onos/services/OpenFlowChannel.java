package org.pimfabric.onos.services;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;
import org.pimfabric.southbound.packets.OpenFlowTap;
import org.pimfabric.southbound.packets.SwitchReport;
import org.pimfabric.southbound.trial.TrialRequest;

/** Keeps an {@link OpenFlowTap} on ONOS's OpenFlow controller for as long as that is active. */
public final class OpenFlowChannel {
    private static final String SERVICE = "org.onosproject.openflow.controller.OpenFlowController";

    /** The tap is held as an object, so that its class is not loaded before ONOS's OpenFlow bundles are there. */
    private final ServiceTracker<Object, Object> tracker;

    public OpenFlowChannel(ApplicationId app, Consumer<SwitchReport> sink) {
        tracker =
                new ServiceTracker<>(
                        FrameworkUtil.getBundle(OpenFlowChannel.class).getBundleContext(), SERVICE, null) {
                    @Override
                    public @Nullable Object addingService(ServiceReference<Object> reference) {
                        Object service = context.getService(reference);
                        return service == null ? null : OpenFlowTap.attach(service, app, sink);
                    }

                    @Override
                    public void removedService(ServiceReference<Object> reference, Object tap) {
                        ((OpenFlowTap) tap).detach();
                        context.ungetService(reference);
                    }
                };
    }

    public void start() {
        tracker.open();
    }

    public void stop() {
        tracker.close();
    }

    public void examine(TrialRequest request) {
        Object tap = tracker.getService();
        if (tap != null) {
            ((OpenFlowTap) tap).examine(request);
        }
    }
}
