package org.pimfabric.router.sparse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.dense.DenseTree;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.RouteView;

/** The sparse and SSM routes of one address family, and the way in for their events. */
public final class SparseMode {
    final Services services;
    final AnycastRps anycast;
    private final RegisterReceiver registers;
    private final NavigableMap<Address, GroupRoute> groups = new TreeMap<>();
    private final Map<Address, RpRoute> rpRoutes = new TreeMap<>();
    private InterfaceSet borders = InterfaceSet.EMPTY;

    public SparseMode(Services services) {
        this.services = services;
        this.anycast = new AnycastRps(services.context);
        this.registers = new RegisterReceiver(this);
    }

    /** Takes the sparse-mode group sets of a message; {@code to} is null if it is addressed to us. */
    public void receive(Neighbor from, @Nullable Neighbor to, int holdtimeSeconds, List<JoinPrune.GroupSet> sets) {
        JoinPruneReceiver receiver = new JoinPruneReceiver(this, from, holdtimeSeconds);
        if (to == null) {
            receiver.receive(sets);
        } else {
            receiver.see(to, sets);
        }
    }

    /** 4.6.2: the (S,G) machine comes first. A route made for an Assert that changes nothing ends at once. */
    public void receive(Neighbor from, Assert message) {
        AssertMetric metric = AssertMetric.of(message.rpt(), message.preference(), message.metric(), from.address());
        GroupRoute group = group(message.group());
        if (message.source().isUnspecified() || !group.source(message.source()).receiveAssert(from, metric)) {
            group.asserts().receive(from, metric);
        }
    }

    public void receive(Interface on, IpPacket outer, Register register) {
        registers.receive(on, outer, register);
    }

    public void receive(Interface on, IpPacket outer, RegisterStop stop) {
        registers.receive(on, outer, stop);
    }

    public void dataArrives(Interface on, Datagram datagram) {
        SourceGroup stream = datagram.stream();
        group(stream.group()).source(stream.source()).data.arrives(on, datagram);
    }

    public void counted(SourceGroup stream, Interface on, long packets, long bytes) {
        SourceRoute route = existingSource(stream.source(), stream.group());
        if (route != null && route.data.traffic.count(on, packets, bytes)) {
            route.data.arrives(on, null);
        }
    }

    /** Has (S,G), or (*,G) for a null source, look at its inputs, making the route if they call for one. */
    public void touch(@Nullable Address source, Address group) {
        if (source == null) {
            group(group).touch();
        } else {
            group(group).source(source).touch();
        }
    }

    /** Returns the dense half of a stream at the border, if an interface faces a dense domain. */
    public @Nullable DenseTree borderTree(SourceGroup stream) {
        return group(stream.group()).source(stream.source()).denseTree();
    }

    /** Follows a change in which groups have which RP or mode. */
    public void remap() {
        for (GroupRoute group : groups.values()) {
            if (services.modeOf(group.address) == GroupMode.DENSE) {
                group.abandon();
            } else {
                group.remap();
            }
        }
        followWildcardBorders();
    }

    /** Follows a change in the interfaces or their configuration, which may concern any route. */
    public void touchAll() {
        borders = services.context.interfaces().all().filter(Interface::facesDenseDomain);
        groups.values().forEach(GroupRoute::touch);
        followWildcardBorders();
    }

    /** Repeats the Asserts that we have won on a link where our messages have been lost for a while. */
    public void catchUp(Interface on) {
        for (GroupRoute group : groups.values()) {
            group.asserts().catchUp(on);
            group.sources().forEach(source -> source.asserts().catchUp(on));
        }
    }

    /** Ends the state of one group, or of all. */
    public void clear(@Nullable Address group) {
        (group == null ? groups : groups.subMap(group, true, group, true))
                .values()
                .forEach(GroupRoute::abandon);
    }

    private void followWildcardBorders() {
        if (!wildcardBorders().isEmpty()) {
            services.rps.rps().forEach(this::ensureRpRoute);
        }
        rpRoutes.values().forEach(RpRoute::touch);
    }

    public NavigableSet<Address> groups() {
        return Collections.unmodifiableNavigableSet(groups.navigableKeySet());
    }

    /** Returns whether there is (S,G) state, or (*,G) state for a null source. */
    public boolean holds(@Nullable Address source, Address address) {
        GroupRoute group = groups.get(address);
        return group != null && (source == null ? group.hasSharedState() : group.existingSource(source) != null);
    }

    /** Returns whether there is (*,*,RP) state. */
    public boolean holdsRp(Address rp) {
        return rpRoutes.containsKey(rp);
    }

    /** Returns where routers have joined a group's shared tree. */
    public InterfaceSet sharedJoins(Address address) {
        GroupRoute group = groups.get(address);
        return group == null ? InterfaceSet.EMPTY : group.sharedJoins();
    }

    /** Returns some of a group's routes: those after a source, or else from (*,G) on. */
    public List<RouteView> views(Address address, @Nullable Address afterSource, int limit) {
        GroupRoute group = groups.get(address);
        List<RouteView> views = new ArrayList<>();
        if (group != null) {
            if (afterSource == null && group.hasSharedState()) {
                views.add(SparseViews.of(group));
            }
            Iterator<SourceRoute> rest = group.sourcesAfter(afterSource).iterator();
            while (rest.hasNext() && views.size() < limit) {
                views.add(SparseViews.of(rest.next()));
            }
        }
        return views;
    }

    public @Nullable RouteView view(@Nullable Address source, Address address) {
        if (source != null) {
            SourceRoute route = existingSource(source, address);
            return route == null ? null : SparseViews.of(route);
        }
        GroupRoute group = groups.get(address);
        return group != null && group.hasSharedState() ? SparseViews.of(group) : null;
    }

    /** Returns the (*,*,RP) routes. */
    public List<RouteView> rpViews() {
        return rpRoutes.values().stream().map(SparseViews::of).collect(Collectors.toList());
    }

    boolean hasBorders() {
        return !borders.isEmpty();
    }

    /** RFC 4601 A.2: the interfaces behind which a dense domain wants every source. */
    InterfaceSet wildcardBorders() {
        return borders.filter(on -> on.config().border() == InterfaceConfig.Border.WILDCARD
                && on.neighbors().count() > 0);
    }

    /** Returns the rate, in kilobits a second, at which a last hop joins a group's source trees. */
    long sptThreshold(Address group) {
        return services.context.config().sptThresholds().stream()
                .filter(each -> each.groups().contains(group))
                .max(Comparator.comparingInt(each -> each.groups().length()))
                .map(SptThreshold::kilobitsPerSecond)
                .orElse(SptThreshold.FIRST_PACKET);
    }

    GroupRoute group(Address address) {
        return groups.computeIfAbsent(address, unused -> new GroupRoute(this, address));
    }

    @Nullable
    GroupRoute existingGroup(Address address) {
        return groups.get(address);
    }

    @Nullable
    SourceRoute existingSource(Address source, Address address) {
        GroupRoute group = groups.get(address);
        return group == null ? null : group.existingSource(source);
    }

    List<GroupRoute> groupsOf(Address rp) {
        return groups.values().stream().filter(group -> rp.equals(group.rp())).collect(Collectors.toList());
    }

    RpRoute ensureRpRoute(Address rp) {
        return rpRoutes.computeIfAbsent(rp, unused -> new RpRoute(this, rp));
    }

    @Nullable
    RpRoute rpRoute(@Nullable Address rp) {
        return rp == null ? null : rpRoutes.get(rp);
    }

    void remove(GroupRoute group) {
        groups.remove(group.address);
    }

    void remove(RpRoute route) {
        rpRoutes.remove(route.rp);
    }
}
