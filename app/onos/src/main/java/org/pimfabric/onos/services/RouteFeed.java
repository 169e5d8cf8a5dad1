package org.pimfabric.onos.services;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onosproject.routeservice.ResolvedRoute;
import org.onosproject.routeservice.RouteEvent;
import org.onosproject.routeservice.RouteListener;
import org.onosproject.routeservice.RouteService;
import org.pimfabric.config.Configuration;
import org.pimfabric.config.OnosServiceSettings;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.StaticRoute;

/** Gives the router the routes of ONOS's route service, which has no preference or metric of its own for them. */
final class RouteFeed implements Attachment {
    /** A full BGP table arrives in many short turns, between which the loop does its other work. */
    private static final int PREFIXES_PER_TURN = 500;

    private final RouteService service;
    private final Executor loop;
    private final BiConsumer<Prefix, List<StaticRoute>> router;
    private final RouteListener listener = this::changed;
    private final Map<Prefix, List<Address>> nextHops = new ConcurrentHashMap<>();
    private final Set<Prefix> untold = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean telling = new AtomicBoolean();
    private volatile boolean closed;
    private @Nullable OnosServiceSettings settings;

    private RouteFeed(RouteService service, Executor loop, BiConsumer<Prefix, List<StaticRoute>> router) {
        this.service = service;
        this.loop = loop;
        this.router = router;
    }

    /** The service replays the routes that it has to a new listener. */
    static Attachment attach(Object service, Executor loop, BiConsumer<Prefix, List<StaticRoute>> router) {
        RouteFeed feed = new RouteFeed((RouteService) service, loop, router);
        feed.service.addListener(feed.listener);
        return feed;
    }

    @Override
    public void configure(Configuration configuration) {
        if (!configuration.onosServices().equals(settings)) {
            settings = configuration.onosServices();
            tellAll();
        }
    }

    @Override
    public void close() {
        closed = true;
        service.removeListener(listener);
        tellAll();
    }

    private void changed(RouteEvent event) {
        Prefix prefix = Prefix.of(
                Address.of(event.subject().prefix().address().toOctets()),
                event.subject().prefix().prefixLength());
        if (event.type() == RouteEvent.Type.ROUTE_REMOVED) {
            nextHops.remove(prefix);
        } else {
            nextHops.put(
                    prefix,
                    Stream.concat(Stream.of(event.subject()), event.alternatives().stream())
                            .map(ResolvedRoute::nextHop)
                            .map(nextHop -> Address.of(nextHop.toOctets()))
                            .distinct()
                            .collect(Collectors.toUnmodifiableList()));
        }
        untold.add(prefix);
        tellSoon();
    }

    private void tellAll() {
        untold.addAll(nextHops.keySet());
        tellSoon();
    }

    private void tellSoon() {
        if (!untold.isEmpty() && telling.compareAndSet(false, true)) {
            loop.execute(() -> tell(untold.iterator()));
        }
    }

    /** One iterator serves all the turns, as a new one would search the emptied part of the table again. */
    private void tell(Iterator<Prefix> prefixes) {
        try {
            for (int told = 0; told < PREFIXES_PER_TURN && prefixes.hasNext(); told++) {
                Prefix prefix = prefixes.next();
                prefixes.remove();
                router.accept(prefix, routesTo(prefix));
            }
        } finally {
            if (prefixes.hasNext()) {
                loop.execute(() -> tell(prefixes));
            } else {
                telling.set(false);
                tellSoon();
            }
        }
    }

    private List<StaticRoute> routesTo(Prefix prefix) {
        OnosServiceSettings current = settings;
        if (closed || current == null || !current.unicastRoutes()) {
            return List.of();
        }
        return nextHops.getOrDefault(prefix, List.of()).stream()
                .map(nextHop -> StaticRoute.of(prefix, nextHop, null, current.routePreference(), current.routeMetric()))
                .collect(Collectors.toList());
    }
}
