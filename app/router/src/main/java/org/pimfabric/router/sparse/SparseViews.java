package org.pimfabric.router.sparse;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.core.AssertState;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.dense.DenseTree;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.view.AssertView;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.RouteView;

/** Describes sparse routes for the operator. */
final class SparseViews {
    private SparseViews() {}

    static RouteView of(RpRoute route) {
        Map<Interface, OifView> oifs = new LinkedHashMap<>();
        addJoins(oifs, route, OifView.Reason.RP_JOIN, on -> OifView.State.FORWARDING);
        return common(route, oifs, null)
                .group(route.encodedGroup().address())
                .mode(GroupMode.SPARSE)
                .rp(route.rp)
                .flags("S")
                .build();
    }

    static RouteView of(GroupRoute group) {
        InterfaceSet olist = group.immediateOlist();
        Function<Interface, OifView.State> state =
                on -> stateOf(group, on, olist, group.lostAssert(), OifView.State.NOT_DR);
        Map<Interface, OifView> oifs = new LinkedHashMap<>();
        addJoins(oifs, group, OifView.Reason.JOIN, state);
        group.members()
                .forEach(on -> add(oifs, on, group.mode.services.memberView(on, null, group.address, state.apply(on))));
        group.borderInclude()
                .forEach(on -> add(
                        oifs,
                        on,
                        OifView.of(on.name(), OifView.Reason.DENSE_NEIGHBOR, state.apply(on), group.uptime(), null)));
        boolean lastHop = !group.pimInclude().isEmpty();
        String flags = "S"
                + flag('J', lastHop && group.mode.sptThreshold(group.address) == SptThreshold.FIRST_PACKET)
                + flag('P', olist.without(group.rpfInterface()).isEmpty())
                + flag('C', !group.members().isEmpty())
                + flag('F', group.sources().stream().anyMatch(SparseViews::registers));
        return common(group, oifs, null)
                .group(group.address)
                .mode(GroupMode.SPARSE)
                .rp(group.rp())
                .flags(flags)
                .asserts(assertsOf(group))
                .build();
    }

    static RouteView of(SourceRoute route) {
        GroupRoute group = route.group;
        boolean bySourceTree = route.data.sptBit()
                || route.upstream.isJoined()
                || route.directlyConnected()
                || !group.rptJoinDesired();
        List<AssertView> asserts = new ArrayList<>(assertsOf(route));
        Map<Interface, OifView> oifs = oifsOf(route);
        DenseTree dense = route.denseTree();
        if (dense != null) {
            oifs.putAll(dense.oifViews());
            asserts.addAll(dense.assertViews());
        }
        RouteView.Builder view = common(route, oifs, route.data.keepaliveExpiry())
                .source(route.source())
                .group(group.address)
                .mode(group.isSsm() ? GroupMode.SSM : GroupMode.SPARSE)
                .rp(group.rp())
                .flags(flagsOf(route, bySourceTree))
                .sptBit(route.data.sptBit())
                .register(route.registerState())
                .asserts(List.copyOf(asserts));
        Interface accepting = route.rpfInterface();
        if (!bySourceTree) {
            accepting = group.rpfInterface();
            view.iif(nameOf(accepting)).rpfNeighbor(addressOf(route.rpfPrimeRpt()));
        } else if (!route.data.sptBit() && route.data.traffic.isForwardedFrom(group.rpfInterface())) {
            accepting = group.rpfInterface();
        }
        route.data.traffic.describe(view, accepting);
        return view.build();
    }

    private static Map<Interface, OifView> oifsOf(SourceRoute route) {
        GroupRoute group = route.group;
        Services services = route.mode.services;
        InterfaceSet olist = route.inheritedOlist();
        InterfaceSet lost = route.asserts().lost().union(group.lostAssert());
        Function<OifView.State, Function<Interface, OifView.State>> orElse = otherwise -> on -> {
            OifView.State state = stateOf(route, on, olist, lost, otherwise);
            boolean stopped = route.data.traffic.highestTtl() > 0 && !route.data.traffic.passesTtlThreshold(on);
            return state == OifView.State.FORWARDING && stopped ? OifView.State.TTL_THRESHOLD : state;
        };
        Map<Interface, OifView> oifs = new LinkedHashMap<>();
        addJoins(oifs, route, OifView.Reason.JOIN, orElse.apply(OifView.State.PRUNED));
        for (Interface on : route.members()) {
            add(
                    oifs,
                    on,
                    services.memberView(
                            on,
                            route.source(),
                            group.address,
                            orElse.apply(OifView.State.NOT_DR).apply(on)));
        }
        addJoins(oifs, group, OifView.Reason.SHARED_JOIN, orElse.apply(OifView.State.PRUNED));
        for (Interface on : group.members()) {
            OifView.State otherwise = route.excluders().contains(on) ? OifView.State.EXCLUDED : OifView.State.NOT_DR;
            add(
                    oifs,
                    on,
                    services.memberView(
                            on, null, group.address, orElse.apply(otherwise).apply(on)));
        }
        RpRoute everyGroup = route.mode.rpRoute(group.rp());
        if (everyGroup != null) {
            addJoins(oifs, everyGroup, OifView.Reason.RP_JOIN, orElse.apply(OifView.State.PRUNED));
        }
        return oifs;
    }

    private static String flagsOf(SourceRoute route, boolean bySourceTree) {
        boolean ssm = route.group.isSsm();
        boolean members = !route.members()
                .union(route.group.members().minus(route.excluders()))
                .isEmpty();
        return flag('s', ssm)
                + flag('C', members && !ssm)
                + flag('F', registers(route))
                + flag('P', route.inheritedOlist().without(route.rpfInterface()).isEmpty())
                + flag('R', !bySourceTree)
                + flag(
                        'J',
                        route.upstream.isJoined()
                                && route.immediateOlist().isEmpty()
                                && !route.directlyConnected()
                                && !route.sharedInclude().isEmpty())
                + flag('T', ssm ? route.upstream.isJoined() : route.data.sptBit())
                + flag('I', !route.members().isEmpty());
    }

    private static boolean registers(SourceRoute route) {
        return route.registerState() != RouteView.Register.NO_INFO;
    }

    private static OifView.State stateOf(
            AssertingRoute route, Interface on, InterfaceSet olist, InterfaceSet lost, OifView.State otherwise) {
        if (on == route.rpfInterface()) {
            return OifView.State.INCOMING;
        }
        if (olist.contains(on)) {
            return OifView.State.FORWARDING;
        }
        if (!route.runsOn(on)) {
            return OifView.State.BOUNDARY;
        }
        return lost.contains(on) ? OifView.State.LOST_ASSERT : otherwise;
    }

    private static void addJoins(
            Map<Interface, OifView> oifs,
            TreeRoute route,
            OifView.Reason reason,
            Function<Interface, OifView.State> stateOn) {
        for (DownstreamJoins.Joined joined : route.downstream.states()) {
            OifView.State state = stateOn.apply(joined.on);
            if (state == OifView.State.FORWARDING && joined.prunePending != null) {
                state = OifView.State.PRUNE_PENDING;
            }
            add(
                    oifs,
                    joined.on,
                    OifView.of(
                            joined.on.name(),
                            reason,
                            state,
                            route.context.now() - joined.since,
                            joined.expiry.expiresIn()));
        }
    }

    /** An interface is listed once, for its most specific reason. */
    private static void add(Map<Interface, OifView> oifs, Interface on, OifView view) {
        oifs.putIfAbsent(on, view);
    }

    private static RouteView.Builder common(TreeRoute route, Map<Interface, OifView> oifs, @Nullable Long keepalive) {
        Long expires = keepalive;
        for (OifView oif : oifs.values()) {
            Long each = oif.expires();
            if (each != null && (expires == null || each > expires)) {
                expires = each;
            }
        }
        return RouteView.builder()
                .uptime(route.uptime())
                .expires(expires)
                .iif(nameOf(route.rpfInterface()))
                .rpfNeighbor(addressOf(route.rpfPrime()))
                .upstream(route.upstream.isJoined() ? RouteView.Upstream.JOINED : RouteView.Upstream.NOT_JOINED)
                .oifs(List.copyOf(oifs.values()));
    }

    private static List<AssertView> assertsOf(AssertingRoute route) {
        return route.asserts().states().stream().map(AssertState::view).collect(Collectors.toUnmodifiableList());
    }

    private static String flag(char letter, boolean set) {
        return set ? String.valueOf(letter) : "";
    }

    private static @Nullable String nameOf(@Nullable Interface on) {
        return on == null ? null : on.name();
    }

    private static @Nullable Address addressOf(@Nullable Neighbor neighbor) {
        return neighbor == null ? null : neighbor.address();
    }
}
