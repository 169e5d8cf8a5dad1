package org.pimfabric.router.sparse;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Ranges;
import org.pimfabric.router.core.Rpf;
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
    final MemberRoutes members;
    private final Gate gate;
    private final RegisterReceiver registers;
    private final NavigableMap<Address, GroupRoute> groups = new TreeMap<>();
    private final Map<Address, RpRoute> rpRoutes = new TreeMap<>();
    private InterfaceSet borders = InterfaceSet.EMPTY;

    public SparseMode(Services services) {
        this.services = services;
        this.anycast = new AnycastRps(services.context);
        this.gate = services.context.gate();
        this.members = new MemberRoutes(this);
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
        GroupRoute group;
        if (message.source().isUnspecified()) {
            group = group(from.on(), message.group());
        } else {
            SourceRoute route = source(from.on(), message.source(), message.group());
            if (route != null && route.receiveAssert(from, metric)) {
                return;
            }
            group = existingGroup(message.group());
        }
        if (group != null) {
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
        SourceRoute route = existingSource(stream.source(), stream.group());
        if (route == null) {
            route = gate.newStream(
                    on, stream, isAwaited(on, stream.group()), permit -> make(permit, stream.source(), stream.group()));
        }
        if (route != null) {
            route.data.arrives(on, datagram);
        }
    }

    public void counted(SourceGroup stream, Interface on, long packets, long bytes) {
        SourceRoute route = existingSource(stream.source(), stream.group());
        if (route != null && route.data.traffic.count(on, packets, bytes)) {
            route.data.arrives(on, null);
        }
    }

    /** Returns null for a stream that has no route. */
    public @Nullable Rpf towardSource(SourceGroup stream) {
        SourceRoute route = existingSource(stream.source(), stream.group());
        return route == null ? null : route.rpf();
    }

    /** Returns where routers have joined (S,G), or (*,G) for a null source. */
    public InterfaceSet joins(@Nullable Address source, Address group) {
        TreeRoute route = source == null ? groups.get(group) : existingSource(source, group);
        return route == null ? InterfaceSet.EMPTY : route.downstream.interfaces();
    }

    /** Follows a change in the members of (S,G), or of (*,G) for a null source. */
    public void membershipChanged(@Nullable Address source, Address group) {
        members.follow(source, group);
    }

    /** Gives the room that routes have left to the members that wait for it. Returns whether there were any. */
    public boolean serveWaitingMembers() {
        return members.serveWaiting();
    }

    /** Has a stream that the switches kept through a restart look at its inputs. */
    public void resume(SourceGroup stream) {
        operatorRoute(stream.source(), stream.group()).touch();
    }

    /** Returns the dense half of a stream for a message at the border, or null if it is refused. */
    public @Nullable DenseTree borderTree(Interface on, SourceGroup stream) {
        SourceRoute route = source(on, stream.source(), stream.group());
        return route == null ? null : route.denseTree();
    }

    /** Follows a change in which groups of a range have which RP or mode. */
    public void remap(Prefix range) {
        for (Address address : Ranges.within(range, groups.navigableKeySet())) {
            GroupRoute group = requireNonNull(groups.get(address));
            if (services.modeOf(group.address) == GroupMode.DENSE) {
                group.abandon();
            } else {
                group.remap();
            }
        }
    }

    /** RFC 4601 A.2: a wildcard border joins each RP that is known, so it must hear of those that come or go. */
    public void rpsChanged(Set<Address> rps) {
        if (wildcardBorders().isEmpty()) {
            return;
        }
        for (Address rp : rps) {
            RpRoute route = rpRoutes.get(rp);
            (route != null ? route : gate.newOperatorRoute(permit -> makeRpRoute(permit, rp))).touch();
        }
    }

    /** Follows a change in the interfaces or their configuration, which may concern any route. */
    public void touchAll() {
        borders = services.context.interfaces().all().filter(Interface::facesDenseDomain);
        groups.values().forEach(GroupRoute::touch);
        members.reconsider();
        rpRoutes.values().forEach(RpRoute::touch);
        rpsChanged(services.rps.rps());
    }

    /** Repeats the Asserts that we have won on a link where our messages have been lost for a while. */
    public void catchUp(Interface on) {
        for (GroupRoute group : groups.values()) {
            group.asserts().catchUp(on);
            group.sources().forEach(source -> source.asserts().catchUp(on));
        }
    }

    /** Ends the state of one group, or of all and the (*,*,RP) Joins with it. */
    public void clear(@Nullable Address group) {
        if (group == null) {
            rpRoutes.values().forEach(route -> route.downstream.clear());
        }
        (group == null ? groups : groups.subMap(group, true, group, true))
                .values()
                .forEach(GroupRoute::abandon);
    }

    public NavigableSet<Address> groups() {
        return Collections.unmodifiableNavigableSet(groups.navigableKeySet());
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

    /** Finds or makes (*,G) for a message on an interface; null if the gate refuses it. So do the next two. */
    @Nullable
    GroupRoute group(Interface on, Address address) {
        GroupRoute group = groups.get(address);
        return group != null ? group : gate.newRoute(on, null, address, permit -> home(permit, address));
    }

    @Nullable
    SourceRoute source(Interface on, Address source, Address group) {
        SourceRoute route = existingSource(source, group);
        return route != null ? route : gate.newRoute(on, source, group, permit -> make(permit, source, group));
    }

    @Nullable
    RpRoute rpRoute(Interface on, Address rp) {
        RpRoute route = rpRoutes.get(rp);
        return route != null ? route : gate.newRoute(on, null, null, permit -> makeRpRoute(permit, rp));
    }

    /** Finds or makes (S,G), or (*,G) for a null source, whatever the limits. */
    TreeRoute operatorRoute(@Nullable Address source, Address group) {
        if (source == null) {
            return gate.newOperatorRoute(permit -> home(permit, group));
        }
        SourceRoute route = existingSource(source, group);
        return route != null ? route : gate.newOperatorRoute(permit -> make(permit, source, group));
    }

    /** Returns whether we are on a group's shared tree, by (*,G) or by (*,*,RP), with this neighbour upstream. */
    boolean takesSharedTreeFrom(Neighbor upstream, Address address) {
        GroupRoute group = groups.get(address);
        if (group != null) {
            return group.isOnSharedTree() && group.rpfPrime() == upstream;
        }
        RpRoute everyGroup = rpRoute(services.rps.rp(address));
        return everyGroup != null && everyGroup.upstream.isJoined() && everyGroup.rpfPrime() == upstream;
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

    /** Returns whether hosts or routers on another interface wait for any source of a group. */
    private boolean isAwaited(Interface on, Address address) {
        GroupRoute group = groups.get(address);
        return group != null
                && !group.members().union(group.sharedJoins()).without(on).isEmpty();
    }

    private GroupRoute home(Gate.Permit permit, Address address) {
        return groups.computeIfAbsent(address, unused -> new GroupRoute(permit, this, address));
    }

    private SourceRoute make(Gate.Permit permit, Address source, Address group) {
        return home(permit, group).addSource(permit, source);
    }

    private RpRoute makeRpRoute(Gate.Permit permit, Address rp) {
        RpRoute route = new RpRoute(permit, this, rp);
        rpRoutes.put(rp, route);
        return route;
    }
}
