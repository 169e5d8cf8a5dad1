package org.pimfabric.onos.services;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;
import org.pimfabric.southbound.packets.BucketTap;
import org.pimfabric.southbound.packets.SwitchReport;

/** Keeps a {@link BucketTap} on ONOS's OpenFlow controller for as long as that is active. */
public final class OpenFlowReplies {
    private static final String SERVICE = "org.onosproject.openflow.controller.OpenFlowController";

    private final ServiceTracker<Object, Runnable> tracker;

    public OpenFlowReplies(Consumer<SwitchReport> sink) {
        tracker =
                new ServiceTracker<>(
                        FrameworkUtil.getBundle(OpenFlowReplies.class).getBundleContext(), SERVICE, null) {
                    @Override
                    public @Nullable Runnable addingService(ServiceReference<Object> reference) {
                        Object service = context.getService(reference);
                        return service == null ? null : BucketTap.attach(service, sink);
                    }

                    @Override
                    public void removedService(ServiceReference<Object> reference, Runnable detach) {
                        detach.run();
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
}
