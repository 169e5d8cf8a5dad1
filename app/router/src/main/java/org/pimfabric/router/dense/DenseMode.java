package org.pimfabric.router.dense;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.view.RouteView;

/** The routes of one address family's dense groups. */
public final class DenseMode {
    final Services services;
    private final NavigableMap<Address, NavigableMap<Address, DenseRoute>> groups = new TreeMap<>();

    public DenseMode(Services services) {
        this.services = services;
    }

    /** Returns a stream's tree. One that no event gives any state ends at once. */
    public DenseTree tree(SourceGroup stream) {
        return route(stream).tree;
    }

    public void dataArrives(Interface on, Datagram datagram) {
        route(datagram.stream()).dataArrives(on, datagram);
    }

    public void counted(SourceGroup stream, Interface on, long packets, long bytes) {
        DenseRoute route = sourcesOf(stream.group()).get(stream.source());
        if (route != null && route.traffic.count(on, packets, bytes)) {
            route.dataArrives(on, null);
        }
    }

    public void membershipChanged(Address group) {
        sourcesOf(group).values().forEach(DenseRoute::touch);
    }

    /** Follows a change that may concern any route, as one in pim_nbrs does. */
    public void touchAll() {
        groups.keySet().forEach(this::membershipChanged);
    }

    public void neighborStarted(Interface on) {
        groups.values().forEach(sources -> sources.values().forEach(route -> route.tree.refresher.replay(on)));
    }

    /** Ends the routes of the groups that a test picks. */
    public void clear(Predicate<Address> picked) {
        for (Address group : List.copyOf(groups.keySet())) {
            if (picked.test(group)) {
                List.copyOf(sourcesOf(group).values()).forEach(DenseRoute::end);
            }
        }
    }

    public NavigableSet<Address> groups() {
        return Collections.unmodifiableNavigableSet(groups.navigableKeySet());
    }

    public boolean holds(Address source, Address group) {
        return sourcesOf(group).containsKey(source);
    }

    /** Has a stream look at its inputs, making the route if they call for one. */
    public void touch(SourceGroup stream) {
        route(stream).touch();
    }

    public List<RouteView> views(Address group, @Nullable Address afterSource, int limit) {
        Iterator<DenseRoute> rest = (afterSource == null
                        ? sourcesOf(group)
                        : sourcesOf(group).tailMap(afterSource, false))
                .values()
                .iterator();
        List<RouteView> views = new ArrayList<>();
        while (rest.hasNext() && views.size() < limit) {
            views.add(rest.next().view());
        }
        return views;
    }

    public @Nullable RouteView view(Address source, Address group) {
        DenseRoute route = sourcesOf(group).get(source);
        return route == null ? null : route.view();
    }

    void remove(DenseRoute route) {
        Map<Address, DenseRoute> sources = sourcesOf(route.stream.group());
        sources.remove(route.stream.source());

        if (sources.isEmpty()) {
            groups.remove(route.stream.group());
        }
    }

    private DenseRoute route(SourceGroup stream) {
        return groups.computeIfAbsent(stream.group(), unused -> new TreeMap<>())
                .computeIfAbsent(stream.source(), unused -> new DenseRoute(this, stream));
    }

    private NavigableMap<Address, DenseRoute> sourcesOf(Address group) {
        return groups.getOrDefault(group, Collections.emptyNavigableMap());
    }
}
