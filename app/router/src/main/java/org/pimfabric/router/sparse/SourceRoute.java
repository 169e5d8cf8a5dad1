package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.dense.DenseTree;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RouteView;

/** 4.1.3 and 4.1.4: (S,G) and (S,G,rpt) state, with their macros. */
final class SourceRoute extends AssertingRoute {
    final GroupRoute group;
    final SourceGroup stream;
    final SourceData data;

    // Most routes never use these machines, so each exists only outside its initial state.
    private @Nullable RptPrunes rptPrunes;
    private @Nullable RptUpstream rptUpstream;
    private @Nullable RegisterTunnels tunnels;

    /** Exists while an interface faces a dense domain. */
    private @Nullable BorderState border;

    SourceRoute(Gate.Permit permit, GroupRoute group, Address source) {
        super(permit, group.mode);
        this.group = group;
        this.stream = SourceGroup.of(source, group.address);

        this.data = new SourceData(this);
        watch(context.mrib(), source);
        followBorders();

        touch();
    }

    Address source() {
        return stream.source();
    }

    @Override
    public Rpf rpf() {
        return data.traffic.towardSource(super.rpf());
    }

    void locateSource(Interface on) {
        data.traffic.locate(on, super.rpf());
    }

    RptPrunes rptPrunes() {
        if (rptPrunes == null) {
            rptPrunes = new RptPrunes(this);
            group.setPruned(this, true);
            touch();
        }
        return rptPrunes;
    }

    /** Returns null in the state RPTNotJoined(G). */
    @Nullable
    RptUpstream rptUpstream() {
        if (rptUpstream == null && group.isOnSharedTree()) {
            rptUpstream = new RptUpstream(this);
        }
        return rptUpstream;
    }

    RouteView.Register registerState() {
        return tunnels == null ? RouteView.Register.NO_INFO : tunnels.state();
    }

    boolean isRegistering() {
        return registerState() == RouteView.Register.JOIN;
    }

    /** Returns whether it falls to us to register the source; at a border it always does (RFC 4601 A.1). */
    boolean isFirstHop() {
        Interface on = rpfInterface();
        return on != null && (isExternal() || (directlyConnected() && on.isDrOfLan()));
    }

    /** 4.4.1: follows CouldRegister(S,G) and RP(G). */
    void evaluateRegister() {
        boolean couldRegister = data.keepaliveRunning() && isFirstHop();
        if (tunnels == null && couldRegister) {
            tunnels = new RegisterTunnels(this);
        }
        if (tunnels != null) {
            tunnels.leadTo(couldRegister ? group.rp() : null);
            tunnels = couldRegister ? tunnels : null;
        }
    }

    void register(IpPacket packet) {
        if (tunnels != null) {
            tunnels.encapsulate(packet);
        }
    }

    /** Returns the TTL that a packet must exceed to go out in a Register, or zero if none is due. */
    int registerTtlThreshold() {
        return tunnels == null ? 0 : tunnels.ttlThreshold();
    }

    void receiveRegisterStop(Address sender) {
        if (tunnels != null) {
            tunnels.receiveRegisterStop(sender);
        }
    }

    @Nullable
    DenseTree denseTree() {
        return border == null ? null : border.tree;
    }

    /** RFC 4601 A.1: whether the source is in, or behind, a dense domain. */
    boolean isExternal() {
        Interface on = rpf().iface();
        return on != null && on.facesDenseDomain();
    }

    /** 4.2: DirectlyConnected(S). */
    boolean directlyConnected() {
        return rpf().isConnected() || isExternal();
    }

    /** local_receiver_include(S,G). */
    InterfaceSet members() {
        return group.isAbandoned()
                ? InterfaceSet.EMPTY
                : served(mode.services.membership.include(source(), group.address));
    }

    /** local_receiver_exclude(S,G). */
    InterfaceSet excluders() {
        return group.members().isEmpty()
                ? InterfaceSet.EMPTY
                : served(mode.services.membership.exclude(source(), group.address));
    }

    private InterfaceSet served(InterfaceSet asking) {
        return mode.members.served(asking, source(), group.address);
    }

    /** 4.1.5: pim_include(S,G). */
    InterfaceSet pimInclude() {
        return members()
                .filter(on -> runsOn(on)
                        && ((on.isDr() && !lostAssert().contains(on))
                                || asserts().won(on)));
    }

    /** pim_include(*,G) (-) pim_exclude(S,G). */
    InterfaceSet sharedInclude() {
        return group.pimInclude().minus(excluders());
    }

    /** The part that inherited_olist(S,G,rpt), CouldAssert and AssertTrackingDesired have in common. */
    private InterfaceSet sharedOlist() {
        return group.sharedJoins()
                .minus(rptPrunes == null ? InterfaceSet.EMPTY : rptPrunes.pruned())
                .union(sharedInclude())
                .minus(group.lostAssert())
                .filter(this::passes);
    }

    /** Where the dense domain, if there is one, takes the stream. */
    InterfaceSet borderOlist() {
        return border == null ? InterfaceSet.EMPTY : border.tree.olist();
    }

    /** 4.1.5: immediate_olist(S,G), less the register tunnel. */
    InterfaceSet immediateOlist() {
        InterfaceSet borderMembers =
                border == null ? InterfaceSet.EMPTY : borderOlist().filter(members()::contains);
        return downstream.interfaces().union(pimInclude()).minus(lostAssert()).union(borderMembers);
    }

    /** 4.1.5: where data on the shared tree goes. */
    InterfaceSet inheritedOlistRpt() {
        return sharedOlist().minus(lostAssertRpt()).union(borderOlist());
    }

    /** 4.1.5: where data on the source tree goes. */
    InterfaceSet inheritedOlist() {
        return inheritedOlistRpt()
                .union(downstream.interfaces())
                .union(pimInclude())
                .minus(lostAssert());
    }

    /** 4.6.5: lost_assert(S,G). */
    InterfaceSet lostAssert() {
        return asserts()
                .where(state ->
                        !state.won() && state.winnerMetric().isBetterThan(AssertMetric.of(false, rpf(), state.on())))
                .without(rpfInterface());
    }

    /** 4.6.5: lost_assert(S,G,rpt). */
    private InterfaceSet lostAssertRpt() {
        return asserts().lost().without(group.rpfInterface()).without(data.sptBit() ? rpfInterface() : null);
    }

    /** 4.5.5. The register tunnel counts as an interface of immediate_olist(S,G) (4.4.1). */
    @Override
    boolean joinDesired() {
        return !immediateOlist().isEmpty()
                || isRegistering()
                || (data.keepaliveRunning() && !inheritedOlist().isEmpty());
    }

    /** 4.5.6: whether a Join(*,G) carries a Prune(S,G,rpt). */
    boolean prunedInSharedJoin() {
        if (data.sptBit()) {
            return group.rpfPrime() != rpfPrime();
        }
        return inheritedOlistRpt().isEmpty() || group.rpfPrime() != rpfPrimeRpt();
    }

    @Override
    @Nullable
    Interface rpfInterface() {
        Interface on = rpf().iface();
        return on != null && passes(on) ? on : null;
    }

    @Override
    @Nullable
    Neighbor rpfPrime() {
        return directlyConnected() ? null : super.rpfPrime();
    }

    /** 4.1.5: RPF'(S,G,rpt). */
    @Nullable
    Neighbor rpfPrimeRpt() {
        Neighbor winner = asserts().winnerOn(group.rpfInterface());
        return winner != null ? winner : group.rpfPrime();
    }

    @Override
    boolean runsOn(Interface on) {
        return group.isSparseOn(on) && passes(on);
    }

    @Override
    boolean allowsJoin(Interface on) {
        return context.policy().allowsJoin(on, source(), group.address);
    }

    @Override
    boolean isSharedTree() {
        return false;
    }

    /** 4.6.1. */
    @Override
    boolean couldAssert(Interface on) {
        return data.sptBit()
                && on != rpfInterface()
                && runsOn(on)
                && sharedOlist()
                        .union(downstream.interfaces())
                        .union(pimInclude())
                        .contains(on);
    }

    /** 4.6.1. */
    @Override
    boolean assertTrackingDesired(Interface on) {
        return sharedOlist().union(downstream.interfaces()).contains(on)
                || (members().contains(on) && (on.isDr() || asserts().won(on)))
                || (on == rpfInterface() && joinDesired())
                || (on == group.rpfInterface() && group.joinDesired() && !data.sptBit());
    }

    /** 4.6.3. */
    @Override
    AssertMetric myAssertMetric(Interface on) {
        return couldAssert(on) ? AssertMetric.of(false, rpf(), on) : group.myAssertMetric(on);
    }

    @Override
    void sendAssert(Interface on, AssertMetric metric, @Nullable Address trigger) {
        mode.services.sendAssert(on, source(), group.address, metric);
    }

    /** Returns whether the (S,G) machine has dealt with an Assert, so that the (*,G) machine must not (4.6.2). */
    boolean receiveAssert(Neighbor from, AssertMetric metric) {
        Interface on = from.on();
        boolean hadState = asserts().get(on) != null;
        asserts().receive(from, metric);
        // Action A6.
        if (!hadState && asserts().winnerOn(on) != null && on == rpfInterface() && upstream.isJoined()) {
            data.setSptBit("an Assert on the RPF interface");
        }
        return hadState || asserts().get(on) != null;
    }

    @Override
    EncodedGroup encodedGroup() {
        return group.encodedGroup();
    }

    @Override
    EncodedSource encodedSource() {
        return EncodedSource.sourceTree(source());
    }

    @Override
    protected void evaluate() {
        if (group.isAbandoned()) {
            data.clear();
        }
        followBorders();
        downstream.evaluate();
        if (rptPrunes != null) {
            rptPrunes.evaluate();
            if (rptPrunes.isEmpty()) {
                rptPrunes = null;
                group.setPruned(this, false);
            }
        }
        asserts().evaluate();
        evaluateRegister();
        upstream.evaluate();
        data.followUpstream();
        if (border != null) {
            border.evaluate();
        }
        RptUpstream triggered = rptUpstream();
        rptUpstream = triggered != null && triggered.evaluate() ? triggered : null;
        data.publish();
        mode.services.proxy.touch(source(), group.address);
        if (isIdle()) {
            dropBorder();
            data.clear();
            retire();

            group.remove(this);
        }
    }

    @Override
    public boolean passes(Interface on) {
        return context.policy().passes(on, source(), group.address);
    }

    @Override
    protected boolean isHeldBy(Interface on) {
        return hasStateOn(on)
                || members().contains(on)
                || data.comesBy(on)
                || excluders().contains(on)
                || (rptPrunes != null && rptPrunes.get(on) != null)
                || (border != null && border.tree.hasStateOn(on));
    }

    private boolean isIdle() {
        return !upstream.isJoined()
                && downstream.isEmpty()
                && rptPrunes == null
                && asserts().isEmpty()
                && (rptUpstream == null || !rptUpstream.isOverriding())
                && data.isIdle()
                && members().isEmpty()
                && excluders().isEmpty()
                && (border == null || border.tree.isIdle());
    }

    private void followBorders() {
        if (!mode.hasBorders() || group.isAbandoned()) {
            dropBorder();
        } else if (border == null) {
            border = new BorderState(this);
        }
    }

    private void dropBorder() {
        if (border != null) {
            border.clear();
            border = null;
        }
    }

    @Override
    public void record(EventView.Kind kind, @Nullable Interface on, String change, String cause) {
        context.journal().record(kind, on, source(), group.address, change, cause);
    }
}
