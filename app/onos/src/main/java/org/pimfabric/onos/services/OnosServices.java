package org.pimfabric.onos.services;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.util.tracker.ServiceTracker;
import org.pimfabric.config.Configuration;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.Router;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Connects the router to each of the optional services for as long as it is there. */
public final class OnosServices {
    /** Each write to ONOS's multicast route service reads all its routes, so it cannot hold many. */
    static final int MOST_PUBLISHED_STREAMS = 1_000;

    private static final Logger LOG = LoggerFactory.getLogger(OnosServices.class);

    private final Executor loop;
    private final Supplier<Router> router;
    private final List<ServiceTracker<Object, Attachment>> trackers = new ArrayList<>();
    private final List<Attachment> attachments = new CopyOnWriteArrayList<>();
    private final Map<SourceGroup, ForwardingEntry> streams = new LinkedHashMap<>();
    private @Nullable Configuration configuration;
    private volatile boolean stopping;

    /** {@code router} is asked only on the loop. */
    public OnosServices(Executor loop, Supplier<Router> router) {
        this.loop = loop;
        this.router = router;
    }

    /** Blocks. */
    public void start() {
        BundleContext context = FrameworkUtil.getBundle(OnosServices.class).getBundleContext();
        // Lambdas that take an Object, so that nothing here loads a class which may be absent.
        track(
                context,
                "org.onosproject.routeservice.RouteService",
                service -> RouteFeed.attach(service, loop, this::learn));
        track(
                context,
                "org.onosproject.mcast.api.MulticastRouteService",
                service -> McastBridge.attach(service, loop, this::request));
    }

    /** Runs on the event loop. */
    public void configure(Configuration changed) {
        configuration = changed;
        attachments.forEach(attachment -> attachment.configure(changed));
    }

    /** Runs on the event loop, for each change that the router makes. */
    public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
        if (entry == null
                || entry.iif() == null
                || (entry.routed().isEmpty() && entry.bridged().isEmpty())) {
            if (streams.remove(stream) != null) {
                attachments.forEach(attachment -> attachment.streamChanged(stream, null));
            }
        } else if (streams.size() < MOST_PUBLISHED_STREAMS || streams.containsKey(stream)) {
            streams.put(stream, entry);
            attachments.forEach(attachment -> attachment.streamChanged(stream, entry));
        }
    }

    /** Takes our streams out of the multicast route service, as the app is going. Blocks. */
    public void withdraw() {
        attachments.forEach(Attachment::withdraw);
    }

    /** The router keeps what it has learned, so that it prunes nothing while it stops. */
    public void stop() {
        stopping = true;
        trackers.forEach(ServiceTracker::close);
    }

    private void learn(Prefix prefix, List<StaticRoute> routes) {
        if (!stopping) {
            router.get().learnRoutes(prefix, routes);
        }
    }

    private void request(Map<String, List<StaticJoin>> joins) {
        if (!stopping) {
            router.get().requestJoins(joins);
        }
    }

    private void track(BundleContext context, String name, Function<Object, Attachment> attach) {
        ServiceTracker<Object, Attachment> tracker = new ServiceTracker<>(context, name, null) {
            @Override
            public @Nullable Attachment addingService(ServiceReference<Object> reference) {
                Object service = context.getService(reference);
                if (service == null) {
                    return null;
                }
                Attachment attachment = attach.apply(service);
                attachments.add(attachment);
                loop.execute(() -> catchUp(attachment));
                LOG.info("Using {}", name);
                return attachment;
            }

            @Override
            public void removedService(ServiceReference<Object> reference, Attachment attachment) {
                attachments.remove(attachment);
                attachment.close();
                context.ungetService(reference);
                LOG.info("No longer using {}", name);
            }
        };
        trackers.add(tracker);
        tracker.open();
    }

    private void catchUp(Attachment attachment) {
        if (configuration != null) {
            attachment.configure(configuration);
        }
        streams.forEach(attachment::streamChanged);
    }
}
