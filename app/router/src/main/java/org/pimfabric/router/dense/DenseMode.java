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
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Ranges;
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.membership.Membership;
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

    /** Returns a stream's tree for a message, or null if it is refused. One that is given no state ends at once. */
    public @Nullable DenseTree tree(Interface on, SourceGroup stream) {
        DenseRoute route = existing(stream);
        if (route == null) {
            route = services.context
                    .gate()
                    .newRoute(on, stream.source(), stream.group(), permit -> make(permit, stream));
        }
        return route == null ? null : route.tree;
    }

    public void dataArrives(Interface on, Datagram datagram) {
        SourceGroup stream = datagram.stream();
        DenseRoute route = existing(stream);
        if (route == null) {
            route = services.context
                    .gate()
                    .newStream(on, stream, isAwaited(on, stream), permit -> make(permit, stream));
        }
        if (route != null) {
            route.dataArrives(on, datagram);
        }
    }

    public void counted(SourceGroup stream, Interface on, long packets, long bytes) {
        DenseRoute route = existing(stream);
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

    /** Ends the routes of the groups in a range that a test picks. */
    public void clear(Prefix range, Predicate<Address> picked) {
        for (Address group : Ranges.within(range, groups.navigableKeySet())) {
            if (picked.test(group)) {
                List.copyOf(sourcesOf(group).values()).forEach(DenseRoute::end);
            }
        }
    }

    public NavigableSet<Address> groups() {
        return Collections.unmodifiableNavigableSet(groups.navigableKeySet());
    }

    /** Has a stream that the switches kept through a restart look at its inputs. */
    public void resume(SourceGroup stream) {
        DenseRoute route = existing(stream);
        (route != null ? route : services.context.gate().newOperatorRoute(permit -> make(permit, stream))).touch();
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

    /** Returns null for a stream that has no route. */
    public @Nullable Rpf towardSource(SourceGroup stream) {
        DenseRoute route = existing(stream);
        return route == null ? null : route.rpf();
    }

    /** Returns whether the packet passes the RPF check, and hosts elsewhere have asked for it. */
    private boolean isAwaited(Interface on, SourceGroup stream) {
        Membership membership = services.membership;
        InterfaceSet members =
                membership.include(stream.group()).union(membership.include(stream.source(), stream.group()));
        return !members.without(on).isEmpty()
                && services.context.mrib().towardSource(stream.source()).iface() == on;
    }

    private @Nullable DenseRoute existing(SourceGroup stream) {
        return sourcesOf(stream.group()).get(stream.source());
    }

    private DenseRoute make(Gate.Permit permit, SourceGroup stream) {
        DenseRoute route = new DenseRoute(permit, this, stream);
        groups.computeIfAbsent(stream.group(), unused -> new TreeMap<>()).put(stream.source(), route);
        return route;
    }

    private NavigableMap<Address, DenseRoute> sourcesOf(Address group) {
        return groups.getOrDefault(group, Collections.emptyNavigableMap());
    }
}
