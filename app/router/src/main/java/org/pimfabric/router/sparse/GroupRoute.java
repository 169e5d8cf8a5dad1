package org.pimfabric.router.sparse;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.view.EventView;

/** 4.1.2: (*,G) state, and the home of the group's sources. For an SSM group every macro here is empty (4.8.1). */
final class GroupRoute extends AssertingRoute {
    final Address address;
    /** Most groups have one source, which then needs no map. */
    private @Nullable SourceRoute onlySource;

    private @Nullable NavigableMap<Address, SourceRoute> manySources;
    /** The sources that have downstream (S,G,rpt) state, which each Join(*,G) is an event for. */
    private @Nullable Set<SourceRoute> prunedSources;

    private @Nullable Address rp;
    /** Outlives {@link #rp}, to be named in the last Prune. */
    private @Nullable Address lastRp;

    private boolean ssm;
    private boolean retiring;
    private boolean onSharedTree;
    private int activeSources;

    GroupRoute(Gate.Permit permit, SparseMode mode, Address address) {
        super(permit, mode);
        this.address = address;

        remap();
        RpRoute everyGroup = mode.rpRoute(rp);
        onSharedTree = everyGroup != null && everyGroup.upstream.isJoined();
        touch();
    }

    /** Looks again at the SSM range and at RP(G). */
    void remap() {
        boolean isSsm = context.isSsm(address);
        Address current = isSsm ? null : mode.services.rps.rp(address);
        if (isSsm != ssm || !Objects.equals(current, rp)) {
            ssm = isSsm;
            rp = current;
            watch(context.mrib(), current);
            touch();
        }
    }

    /** Makes every macro of the group and its sources empty, so that the state machines prune and end. */
    void abandon() {
        retiring = true;
        touch();
    }

    boolean isAbandoned() {
        return retiring;
    }

    boolean isSsm() {
        return ssm;
    }

    @Nullable
    Address rp() {
        return rp;
    }

    /** Returns whether RPTJoinDesired(G) held when the route was last evaluated. */
    boolean isOnSharedTree() {
        return onSharedTree;
    }

    /** Makes the route of a source that has none. */
    SourceRoute addSource(Gate.Permit permit, Address source) {
        SourceRoute route = new SourceRoute(permit, this, source);

        if (onlySource != null) {
            manySources = new TreeMap<>(Map.of(onlySource.source(), onlySource));
            onlySource = null;
        }
        if (manySources != null) {
            manySources.put(source, route);
        } else {
            onlySource = route;
        }
        return route;
    }

    @Nullable
    SourceRoute existingSource(Address source) {
        if (manySources != null) {
            return manySources.get(source);
        }
        return onlySource != null && onlySource.source().equals(source) ? onlySource : null;
    }

    Collection<SourceRoute> sources() {
        return sourcesAfter(null);
    }

    /** Returns the routes in order of source: all of them, or those after an address. */
    Collection<SourceRoute> sourcesAfter(@Nullable Address after) {
        if (manySources != null) {
            return (after == null ? manySources : manySources.tailMap(after, false)).values();
        }
        return onlySource != null && (after == null || onlySource.source().compareTo(after) > 0)
                ? List.of(onlySource)
                : List.of();
    }

    Collection<SourceRoute> prunedSources() {
        return prunedSources == null ? List.of() : prunedSources;
    }

    void setPruned(SourceRoute route, boolean pruned) {
        Set<SourceRoute> routes = prunedSources == null ? new LinkedHashSet<>() : prunedSources;
        if (pruned) {
            routes.add(route);
        } else {
            routes.remove(route);
        }
        prunedSources = routes.isEmpty() ? null : routes;
    }

    void remove(SourceRoute route) {
        onlySource = null;
        if (manySources != null) {
            manySources.remove(route.source());
        }
        retireIfIdle();
    }

    /** Returns whether sparse mode carries this group on an interface. */
    boolean isSparseOn(Interface on) {
        return !retiring && !on.facesDenseDomain() && passes(on);
    }

    @Override
    public boolean passes(Interface on) {
        return context.policy().passes(on, address);
    }

    @Override
    protected boolean isHeldBy(Interface on) {
        return hasStateOn(on) || members().contains(on);
    }

    @Override
    boolean runsOn(Interface on) {
        return !ssm && isSparseOn(on);
    }

    @Override
    boolean allowsJoin(Interface on) {
        return context.policy().allowsJoin(on, null, address);
    }

    /** local_receiver_include(*,G). */
    InterfaceSet members() {
        return ssm || retiring
                ? InterfaceSet.EMPTY
                : mode.members.served(mode.services.membership.include(address), null, address);
    }

    /** RFC 4601 4.1.6: joins(*,*,RP(G)) (+) joins(*,G). */
    InterfaceSet sharedJoins() {
        RpRoute everyGroup = mode.rpRoute(rp);
        return everyGroup == null
                ? downstream.interfaces()
                : downstream
                        .interfaces()
                        .union(everyGroup.downstream.interfaces().filter(this::runsOn));
    }

    /** 4.1.5: pim_include(*,G). */
    InterfaceSet pimInclude() {
        return members()
                .filter(on -> runsOn(on)
                        && ((on.isDr() && !lostAssert().contains(on))
                                || asserts().won(on)));
    }

    /** 4.6.5: lost_assert(*,G). */
    InterfaceSet lostAssert() {
        return asserts().lost().without(rpfInterface());
    }

    /** RFC 4601 A.2: the interfaces on whose behalf we join, since the dense domain behind them does not. */
    InterfaceSet borderInclude() {
        InterfaceSet wildcard = activeSources > 0 && !ssm && !retiring ? mode.wildcardBorders() : InterfaceSet.EMPTY;
        return members().filter(Interface::facesDenseDomain).union(wildcard).filter(this::passes);
    }

    /** 4.1.5: immediate_olist(*,G). */
    InterfaceSet immediateOlist() {
        return downstream.interfaces().union(pimInclude()).minus(lostAssert()).union(borderInclude());
    }

    /** 4.5.4, with the second clause of RFC 4601 4.5.6. */
    @Override
    boolean joinDesired() {
        return !immediateOlist().isEmpty() || (rpJoinDesired() && upstreamAssertWinner() != null);
    }

    /** 4.5.7: RPTJoinDesired(G). */
    boolean rptJoinDesired() {
        return joinDesired() || rpJoinDesired();
    }

    private boolean rpJoinDesired() {
        RpRoute everyGroup = mode.rpRoute(rp);
        return !retiring && everyGroup != null && everyGroup.joinDesired();
    }

    @Override
    @Nullable
    Interface rpfInterface() {
        Interface on = rpf().iface();
        return on != null && runsOn(on) ? on : null;
    }

    @Override
    boolean isSharedTree() {
        return true;
    }

    /** 4.6.2. */
    @Override
    boolean couldAssert(Interface on) {
        return on != rpfInterface()
                && runsOn(on)
                && sharedJoins().union(pimInclude()).contains(on);
    }

    /** 4.6.2. */
    @Override
    boolean assertTrackingDesired(Interface on) {
        return couldAssert(on)
                || (members().contains(on) && (on.isDr() || asserts().won(on)))
                || (on == rpfInterface() && rptJoinDesired());
    }

    /** 4.6.3. */
    @Override
    AssertMetric myAssertMetric(Interface on) {
        return couldAssert(on) ? AssertMetric.of(true, rpf(), on) : AssertMetric.infinite(on.family());
    }

    @Override
    void sendAssert(Interface on, AssertMetric metric, @Nullable Address trigger) {
        mode.services.sendAssert(on, trigger != null ? trigger : on.family().unspecified(), address, metric);
    }

    @Override
    EncodedGroup encodedGroup() {
        return EncodedGroup.of(address);
    }

    @Override
    EncodedSource encodedSource() {
        return EncodedSource.sharedTree(
                lastRp != null ? lastRp : address.family().unspecified());
    }

    @Override
    void sendJoin(Neighbor to) {
        super.sendJoin(to);
        mode.services.joinPrunes.attachRptPrunes(
                to.on(),
                to.address(),
                holdtime(),
                encodedGroup(),
                () -> sources().stream()
                        .filter(SourceRoute::prunedInSharedJoin)
                        .map(SourceRoute::source)
                        .collect(Collectors.toList()));
    }

    /** A wildcard border joins (*,G) while the group has active sources, as only then can it prune them. */
    void countActiveSource(int change) {
        activeSources += change;
        if (activeSources == Math.max(0, change)) {
            touch();
        }
    }

    @Override
    protected void evaluate() {
        mode.services.proxy.touch(null, address);
        boolean rpChanged = rp != null && !rp.equals(lastRp);
        if (rp != null) {
            lastRp = rp;
        }
        downstream.evaluate();
        asserts().evaluate();
        upstream.evaluate();
        if (rpChanged) {
            upstream.sendJoin();
        }
        onSharedTree = rptJoinDesired();
        sources().forEach(SourceRoute::touch);
        retireIfIdle();
    }

    @Override
    protected boolean countsAsRoute() {
        return hasSharedState();
    }

    boolean hasSharedState() {
        return upstream.isJoined()
                || !downstream.isEmpty()
                || !asserts().isEmpty()
                || !members().isEmpty();
    }

    private void retireIfIdle() {
        if (sources().isEmpty() && !hasSharedState()) {
            retire();
            mode.remove(this);
        }
    }

    @Override
    public void record(EventView.Kind kind, @Nullable Interface on, String change, String cause) {
        context.journal().record(kind, on, null, address, change, cause);
    }
}
