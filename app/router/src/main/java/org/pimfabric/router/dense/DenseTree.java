package org.pimfabric.router.dense;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.core.AssertState;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Route;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.membership.Membership;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.traffic.Traffic;
import org.pimfabric.router.view.AssertView;
import org.pimfabric.router.view.OifView;

/** 4.1.2: dense-mode (S,G) state and its macros, for a dense group or for the dense side of a border. */
public final class DenseTree {
    /** The route that holds the tree, and forwards by it. */
    public interface Host {
        boolean isDenseOn(Interface on);

        /** Returns whether the stream must come even with an empty olist. */
        boolean wantedElsewhere();

        /** A State Refresh has shown that the source still sends. */
        default void sourceRefreshed() {}

        /** A downstream router has asked for the stream. */
        default void grafted() {}
    }

    final Services services;
    final Context context;
    final SourceGroup stream;
    final Route route;
    final Traffic traffic;
    final Host host;
    final DownstreamPrunes downstream = new DownstreamPrunes(this);
    final DenseAsserts asserts = new DenseAsserts(this);
    final DenseUpstream upstream;
    final StateRefresher refresher;
    /** Keeps a pruned stream known for as long as it may be alive, so that it can be grafted back. */
    private final Timer lifetime;

    public DenseTree(Services services, SourceGroup stream, Route route, Traffic traffic, Host host) {
        this.services = services;
        this.context = services.context;
        this.stream = stream;
        this.route = route;
        this.traffic = traffic;
        this.host = host;
        this.upstream = new DenseUpstream(this, context.timers());
        this.refresher = new StateRefresher(this, context.timers());
        this.lifetime = context.timers().create(route::touch);
    }

    /** Returns whether dense mode carries the stream on an interface; this takes in boundary(G). */
    boolean runsOn(Interface on) {
        return host.isDenseOn(on) && route.passes(on);
    }

    /** 4.1.3: pim_nbrs. */
    InterfaceSet pimNbrs() {
        return context.interfaces().all().filter(on -> on.neighbors().count() > 0);
    }

    /** pim_include(*,G) (-) pim_exclude(S,G) (+) pim_include(S,G). */
    InterfaceSet members() {
        Membership membership = services.membership;
        return membership
                .include(stream.group())
                .minus(membership.exclude(stream.source(), stream.group()))
                .union(membership.include(stream.source(), stream.group()));
    }

    /** 4.1.3: olist(S,G). */
    public InterfaceSet olist() {
        return pimNbrs()
                .minus(downstream.pruned())
                .union(members())
                .minus(asserts.lostAssert())
                .filter(this::runsOn)
                .without(route.rpf().iface());
    }

    /** "olist(S,G) != NULL", as the upstream machine sees it. */
    boolean isWanted() {
        return !olist().isEmpty() || host.wantedElsewhere();
    }

    /** Returns RPF_interface(S), if the stream comes to us in dense mode. */
    @Nullable
    Interface rpfInterface() {
        Interface on = route.rpf().iface();
        return on != null && runsOn(on) ? on : null;
    }

    /** Returns whether the dense tree starts here: at the source's subnet, or at the border. */
    boolean isRoot() {
        Interface on = route.rpf().iface();
        return route.rpf().isConnected() || (on != null && !host.isDenseOn(on));
    }

    /** 4.1.3: RPF'(S), which is null at the root. */
    @Nullable
    Address rpfPrime() {
        Interface on = rpfInterface();
        if (on == null || isRoot()) {
            return null;
        }
        Neighbor winner = asserts.winnerOn(on);
        Neighbor neighbor = winner != null ? winner : route.rpf().neighbor();
        return neighbor != null ? neighbor.address() : route.rpf().nextHop();
    }

    /** The events of a data packet. At a border it may have been accepted on a sparse interface. */
    public void dataArrives(Interface on) {
        upstream.start();
        if (on == rpfInterface() || !host.isDenseOn(on)) {
            keepAlive();
            upstream.dataArrives();
            refresher.dataArrives(traffic.highestTtl());
        } else if (runsOn(on)) {
            asserts.dataArrives(on);
        }
    }

    /** A border router that is RP has taken a packet out of a Register. */
    public void dataRegistered(int ttl) {
        keepAlive();
        refresher.dataArrives(ttl);
    }

    /**
     * Returns whether the router must see the next packet on an interface. An Assert winner answers further data
     * when counters show it, which limits the rate of its Asserts.
     */
    public boolean dataMatters(Interface on) {
        return on == rpfInterface()
                ? upstream.awaitsData() || refresher.awaitsData()
                : runsOn(on) && asserts.awaitsData(on);
    }

    public void dataMayHavePassed() {
        keepAlive();
        refresher.dataMayHavePassed();
    }

    void keepAlive() {
        lifetime.countingOn(context.clockOf(route.rpf().iface()))
                .set(context.config().timers().keepalivePeriod());
        route.touch();
    }

    public void evaluate() {
        upstream.start();
        downstream.evaluate();
        asserts.evaluate();
        upstream.evaluate();
        refresher.evaluate();
    }

    public boolean hasStateOn(Interface on) {
        return downstream.get(on) != null || asserts.get(on) != null;
    }

    /** 4.1: state is kept while any of its timers runs. */
    public boolean isIdle() {
        return !lifetime.isRunning()
                && downstream.isEmpty()
                && asserts.isEmpty()
                && upstream.isIdle()
                && refresher.isIdle();
    }

    public void clear() {
        lifetime.cancel();
        downstream.clear();
        asserts.clear();
        upstream.cancelTimers();
        refresher.stop();
    }

    void sendPrune(Interface on, Address to, int holdtimeSeconds) {
        services.joinPrunes.prune(
                on, to, holdtimeSeconds, EncodedGroup.of(stream.group()), EncodedSource.dense(stream.source()));
    }

    @Nullable
    Long expiresIn() {
        return lifetime.expiresIn();
    }

    public List<AssertView> assertViews() {
        return asserts.states().stream().map(AssertState::view).collect(Collectors.toUnmodifiableList());
    }

    public Map<Interface, OifView> oifViews() {
        Map<Interface, OifView> views = new LinkedHashMap<>();
        InterfaceSet olist = olist();
        InterfaceSet members = members();
        InterfaceSet anySource = services.membership.include(stream.group());
        for (Interface on : pimNbrs()
                .without(route.rpf().iface())
                .union(members)
                .union(anySource)
                .filter(host::isDenseOn)) {
            OifView.State state = stateOn(on, olist, members);
            if (members.contains(on) || on.neighbors().count() == 0) {
                views.put(
                        on,
                        services.memberView(
                                on, anySource.contains(on) ? null : stream.source(), stream.group(), state));
            } else {
                views.put(
                        on,
                        OifView.of(
                                on.name(),
                                OifView.Reason.DENSE_NEIGHBOR,
                                state,
                                route.uptime(),
                                downstream.expiresIn(on)));
            }
        }
        return views;
    }

    private OifView.State stateOn(Interface on, InterfaceSet olist, InterfaceSet members) {
        if (on == route.rpf().iface()) {
            return OifView.State.INCOMING;
        }
        if (!runsOn(on)) {
            return OifView.State.BOUNDARY;
        }
        if (asserts.lostAssert().contains(on)) {
            return OifView.State.LOST_ASSERT;
        }
        if (!olist.contains(on)) {
            return downstream.pruned().contains(on) ? OifView.State.PRUNED : OifView.State.EXCLUDED;
        }
        if (traffic.highestTtl() > 0 && !traffic.passesTtlThreshold(on)) {
            return OifView.State.TTL_THRESHOLD;
        }
        return downstream.get(on) != null && !members.contains(on)
                ? OifView.State.PRUNE_PENDING
                : OifView.State.FORWARDING;
    }
}
