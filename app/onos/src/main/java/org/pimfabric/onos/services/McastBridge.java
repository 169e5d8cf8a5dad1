package org.pimfabric.onos.services;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.mcast.api.McastEvent;
import org.onosproject.mcast.api.McastListener;
import org.onosproject.mcast.api.McastRoute;
import org.onosproject.mcast.api.McastRouteData;
import org.onosproject.mcast.api.McastRouteUpdate;
import org.onosproject.mcast.api.MulticastRouteService;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.HostId;
import org.pimfabric.config.Configuration;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Shows our streams in ONOS's multicast route service, and serves the sinks that others add there. */
final class McastBridge implements Attachment {
    private static final Logger LOG = LoggerFactory.getLogger(McastBridge.class);
    private static final long WITHDRAWAL_SECONDS = 30;

    private final MulticastRouteService service;
    private final Executor loop;
    private final Consumer<Map<String, List<StaticJoin>>> router;
    private final McastListener listener = this::changed;

    /** The service's calls block, and must be made in order. */
    private final ThreadPoolExecutor worker = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> new Thread(task, "pimfabric-mcast"),
            new ThreadPoolExecutor.DiscardPolicy());

    private final Map<SourceGroup, ForwardingEntry> streams = new ConcurrentHashMap<>();
    private final Set<SourceGroup> unpublished = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Configuration configuration;

    // These belong to the worker.
    private final Sinks sinks = new Sinks();
    private boolean joinsAreStale;

    private McastBridge(MulticastRouteService service, Executor loop, Consumer<Map<String, List<StaticJoin>>> router) {
        this.service = service;
        this.loop = loop;
        this.router = router;
    }

    static Attachment attach(Object service, Executor loop, Consumer<Map<String, List<StaticJoin>>> router) {
        McastBridge bridge = new McastBridge((MulticastRouteService) service, loop, router);
        bridge.service.addListener(bridge.listener);
        bridge.work(bridge::readAll);
        return bridge;
    }

    @Override
    public void configure(Configuration changed) {
        Configuration before = configuration;
        configuration = changed;
        if (before == null
                || !before.edges().equals(changed.edges())
                || !before.onosServices().equals(changed.onosServices())) {
            streams.keySet().forEach(this::publishSoon);
            work(this::requestSoon);
        }
    }

    @Override
    public void streamChanged(SourceGroup stream, @Nullable ForwardingEntry entry) {
        streams.compute(stream, (key, old) -> entry);
        publishSoon(stream);
    }

    @Override
    public void withdraw() {
        configuration = null;
        streams.keySet().forEach(this::publishSoon);
        worker.shutdown();
        try {
            if (!worker.awaitTermination(WITHDRAWAL_SECONDS, TimeUnit.SECONDS)) {
                LOG.warn("Some of our routes are still in the multicast route service");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        service.removeListener(listener);
        worker.shutdownNow();
        loop.execute(() -> router.accept(Map.of()));
    }

    /** Also finds what an earlier run published, which is removed unless this one forwards it too. */
    private void readAll() {
        for (McastRoute route : service.getRoutes()) {
            McastRouteData data = service.routeData(route);
            if (data != null) {
                sinksChanged(route, data.sinks());
            }
            if (data != null && PublishedRoute.isOurs(route, data)) {
                publishSoon(PublishedRoute.streamOf(route));
            }
        }
    }

    private void changed(McastEvent event) {
        McastRouteUpdate now = event.type() == McastEvent.Type.ROUTE_REMOVED ? null : event.subject();
        McastRoute route = (event.subject() != null ? event.subject() : event.prevSubject()).route();
        work(() -> sinksChanged(route, now == null ? Map.of() : now.sinks()));
    }

    private void sinksChanged(McastRoute route, Map<HostId, Set<ConnectPoint>> current) {
        if (sinks.update(route, current)) {
            requestSoon();
        }
    }

    /** Waits behind the work that is queued, so that a burst of changes reaches the router as one. */
    private void requestSoon() {
        if (!joinsAreStale) {
            joinsAreStale = true;
            work(() -> {
                joinsAreStale = false;
                Configuration current = configuration;
                Map<String, List<StaticJoin>> joins =
                        current != null && current.onosServices().serveSinks()
                                ? sinks.joinsOn(current.edges())
                                : Map.of();
                loop.execute(() -> router.accept(worker.isShutdown() ? Map.of() : joins));
            });
        }
    }

    private void publishSoon(SourceGroup stream) {
        if (unpublished.add(stream)) {
            work(() -> {
                unpublished.remove(stream);
                Configuration current = configuration;
                ForwardingEntry entry = streams.get(stream);
                PublishedRoute route = new PublishedRoute(service, stream);
                if (entry != null && current != null && current.onosServices().publishStreams()) {
                    route.show(entry, current.edges());
                } else {
                    route.remove();
                }
            });
        }
    }

    private void work(Runnable task) {
        worker.execute(() -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                if (!worker.isShutdown()) {
                    LOG.warn("The multicast route service failed: {}", e.toString());
                }
            }
        });
    }
}
