package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.dense.DenseTree;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.traffic.Traffic;
import org.pimfabric.router.view.EventView;

/** 4.2: the forwarding rules for one (S,G), applied both to packets that reach the router and to the switches. */
final class SourceData implements Traffic.Owner {
    final Traffic traffic;
    private final SourceRoute route;
    private @Nullable AssertInquiry inquiry;
    private @Nullable Timer keepalive;
    private @Nullable Handover handover;
    /** RFC 4601 4.4.2: PMBR(S,G). */
    @Nullable
    Address borderRouter;

    /** Where the Registers come in that keep the Keepalive Timer running. */
    @Nullable
    Interface registeredOn;

    private boolean sptBit;

    SourceData(SourceRoute route) {
        this.route = route;

        this.traffic = new Traffic(route.mode.services.forwarder, route.stream, this);
    }

    /** 4.8.2: an SSM group has no other tree, so its SPT bit counts as set, and its streams need no sampling. */
    boolean sptBit() {
        return sptBit || route.group.isSsm();
    }

    void setSptBit(String cause) {
        if (!sptBit()) {
            sptBit = true;
            route.record(EventView.Kind.FORWARDING, route.rpfInterface(), "on the source tree", cause);
            route.touch();
        }
    }

    /**
     * 4.5.5: leaving the source tree clears the SPT bit. After a restart, a stream that the switches still take from
     * its source is on that tree whoever has spoken up yet, or our first Join(*,G) would draw it a second time.
     */
    void followUpstream() {
        if (!route.group.isSsm()
                && !route.group.isAbandoned()
                && traffic.inherits(ForwardingEntry.Tree.SOURCE, route.rpfInterface())) {
            setSptBit("the switches kept it through a restart");
            if (!keepaliveRunning()) {
                restartKeepalive();
            }
        } else if (sptBit && !route.upstream.isJoined()) {
            sptBit = false;
            route.touch();
        }
    }

    /** Returns whether the stream arrives on an interface, natively or in Registers. */
    boolean comesBy(Interface on) {
        return on == registeredOn || traffic.arrivesOn(on);
    }

    boolean keepaliveRunning() {
        return keepalive != null;
    }

    @Nullable
    Long keepaliveExpiry() {
        return keepalive == null ? null : keepalive.expiresIn();
    }

    void restartKeepalive() {
        restartKeepalive(route.context.config().timers().keepalivePeriod());
    }

    void restartKeepalive(long period) {
        if (keepalive == null) {
            keepalive = route.context.timers().create(() -> {
                route.record(EventView.Kind.FORWARDING, null, "the source is silent", "the Keepalive Timer ran out");
                stopKeepalive();
            });
            route.touch();
        }
        Interface dataComesBy = route.rpfInterface() != null ? route.rpfInterface() : route.group.rpfInterface();
        keepalive.countingOn(route.context.clockOf(dataComesBy)).increaseTo(period);
    }

    /** "On receipt of data from S to G on interface iif". The datagram is null if only a counter has shown it. */
    void arrives(Interface iif, @Nullable Datagram datagram) {
        boolean fromSource = iif == route.rpfInterface();
        boolean fromRp = iif == route.group.rpfInterface();
        traffic.seen(iif, datagram == null ? 0 : datagram.packet().ttl(), fromSource || fromRp);
        if (!route.context.policy().acceptsData(iif, route.source(), route.group.address)) {
            return;
        }
        if (fromSource && restartsKeepalive()) {
            restartKeepalive();
            route.evaluateRegister();
        }
        if (!sptBit() && wouldSetSptBit(iif)) {
            beginHandover(datagram);
            setSptBit("its data arrived from the source");
        }
        boolean accepted = sptBit() ? fromSource : fromRp;
        DenseTree dense = route.denseTree();
        if (dense != null && (accepted || iif.facesDenseDomain())) {
            dense.dataArrives(iif);
        }
        if (accepted && !sptBit()) {
            checkSwitchToSpt();
        }
        if (!accepted && !(fromRp && handover != null)) {
            assertOn(iif);
        } else if (datagram != null && accepted && sptBit()) {
            fromSourceTree(datagram);
        } else if (datagram != null) {
            fromSharedTree(datagram);
        }
    }

    /** Takes a packet from the shared tree, which at the RP means from a Register. */
    void fromSharedTree(Datagram datagram) {
        DenseTree dense = route.denseTree();
        if (dense != null && datagram.arrivedOn() == null) {
            dense.dataRegistered(datagram.packet().ttl());
        }
        if (!sptBit && handover == null && awaitsSourceTree()) {
            handover = new Handover(route, this::endHandover);
        }
        if (handover != null ? handover.admitShared(datagram) : !sptBit) {
            forward(datagram, route.inheritedOlistRpt());
        }
    }

    private void fromSourceTree(Datagram datagram) {
        route.register(datagram.packet());
        if (handover != null && datagram.missed()) {
            handover.takeNative(datagram);
        } else {
            forward(datagram, route.inheritedOlist());
        }
    }

    void forward(Datagram datagram, InterfaceSet olist) {
        if (datagram.missed()) {
            route.mode.services.forwarder.forward(datagram, olist);
        }
    }

    /** The two conditions at the head of 4.2. SSM needs the timer only to follow a dense domain's Grafts. */
    private boolean restartsKeepalive() {
        if (route.group.isSsm()) {
            return keepaliveRunning() && !route.borderOlist().isEmpty();
        }
        return route.directlyConnected()
                || (route.joinDesired() && !route.inheritedOlist().isEmpty());
    }

    /** 4.2.2: the condition of Update_SPTbit(S,G,iif). */
    private boolean wouldSetSptBit(@Nullable Interface iif) {
        return iif != null
                && iif == route.rpfInterface()
                && route.joinDesired()
                && (route.directlyConnected()
                        || iif != route.group.rpfInterface()
                        || route.inheritedOlistRpt().isEmpty()
                        || (route.rpfPrime() != null && route.rpfPrime() == route.group.rpfPrime())
                        || route.asserts().winnerOn(iif) != null);
    }

    /** 4.2.1: CheckSwitchToSpt(S,G). */
    private void checkSwitchToSpt() {
        if (wouldSwitchToSpt()) {
            restartKeepalive();
        }
    }

    private boolean wouldSwitchToSpt() {
        return !route.sharedInclude()
                        .union(route.pimInclude())
                        .union(route.borderOlist())
                        .isEmpty()
                && switchToSptDesired();
    }

    /** 4.2.1: SwitchToSptDesired(S,G). */
    private boolean switchToSptDesired() {
        return traffic.bitsPerSecond(route.group.rpfInterface()) / 1000 >= route.mode.sptThreshold(route.group.address);
    }

    /** Returns the Assert machine that data on an outgoing interface is an event for, if any. */
    private @Nullable Asserts contest(Interface on) {
        if (sptBit()) {
            return route.asserts();
        }
        return route.inheritedOlistRpt().contains(on) ? route.group.asserts() : null;
    }

    private void assertOn(Interface on) {
        Asserts asserts = contest(on);
        if (asserts != null) {
            asserts.dataArrives(on, route.source());
        }
    }

    /** Returns whether the stream is wanted from both trees, which come in by different ways. */
    private boolean awaitsSourceTree() {
        return route.rpfInterface() != route.group.rpfInterface()
                && (route.directlyConnected() || route.rpfPrime() != null)
                && route.joinDesired()
                && !route.inheritedOlistRpt().isEmpty();
    }

    private void beginHandover(@Nullable Datagram first) {
        boolean switchesForward = traffic.isForwardedFrom(route.group.rpfInterface());
        boolean mayBeRegistered = route.group.rpf().isLocal() && !(route.directlyConnected() && route.isFirstHop());
        if (first == null || !first.missed() || !awaitsSourceTree()) {
            endHandover();
        } else if (handover != null || switchesForward || mayBeRegistered) {
            handover = handover != null ? handover : new Handover(route, this::endHandover);
            handover.begin(switchesForward);
        }
    }

    private void endHandover() {
        if (handover != null) {
            handover.cancel();
            handover = null;
            Interface old = route.group.rpfInterface();
            if (sptBit && old != null && old != route.rpfInterface()) {
                traffic.forget(old);
            }
            route.touch();
        }
    }

    /** Asks the switches to do what {@link #arrives} would do with the next packet. */
    void publish() {
        if (handover != null && (handover.hasBegun() ? !sptBit : sptBit || !awaitsSourceTree())) {
            endHandover();
        }
        Interface towardSource = route.rpfInterface();
        Interface towardRp = route.group.rpfInterface();
        boolean bySourceTree = sptBit()
                || (route.directlyConnected() && keepaliveRunning())
                || (wouldSetSptBit(towardSource)
                        && (towardSource == towardRp
                                || route.inheritedOlistRpt().isEmpty()));
        Interface iif = bySourceTree ? towardSource : towardRp;
        boolean awaitsAssert = !bySourceTree && towardSource == towardRp && route.rpfPrime() != null;
        inquire(awaitsAssert
                && traffic.arrivesOn(iif)
                && !route.inheritedOlist()
                        .minus(route.inheritedOlistRpt())
                        .without(iif)
                        .isEmpty());
        InterfaceSet olist = (bySourceTree ? route.inheritedOlist() : route.inheritedOlistRpt()).without(iif);
        if (olist.isEmpty() && !route.directlyConnected()) {
            forgetPrunedStream(towardSource);
            forgetPrunedStream(towardRp);
        }
        // A source tree is built before its data comes. A shared tree cannot be, as its sources are not known.
        boolean ready = traffic.arrivesOn(iif) || (bySourceTree && !olist.isEmpty());
        boolean heldBack = handover != null && handover.holdsEntryBack();
        traffic.publish(
                bySourceTree ? ForwardingEntry.Tree.SOURCE : ForwardingEntry.Tree.SHARED,
                ready && !heldBack ? iif : null,
                olist,
                this::dataMatters);
    }

    private void inquire(boolean starving) {
        if (starving && inquiry == null) {
            inquiry = new AssertInquiry(route);
        } else if (!starving && inquiry != null) {
            inquiry.cancel();
            inquiry = null;
        }
    }

    /** What we have just pruned will stop, so it needs no rule to drop it. */
    private void forgetPrunedStream(@Nullable Interface on) {
        if (on != null && traffic.isForwardedFrom(on)) {
            traffic.forget(on);
        }
    }

    /** Returns whether {@link #arrives} would change any state, or send anything, for a packet on an interface. */
    private boolean dataMatters(Interface on) {
        boolean fromSource = on == route.rpfInterface();
        boolean fromRp = on == route.group.rpfInterface();
        DenseTree dense = route.denseTree();
        if (dense != null && on.facesDenseDomain() && dense.dataMatters(on)) {
            return true;
        }
        if (fromSource
                && (route.isRegistering()
                        || (!(keepaliveRunning() && traffic.arrivesOn(on)) && restartsKeepalive())
                        || (!sptBit() && wouldSetSptBit(on)))) {
            return true;
        }
        if (handover != null && (fromSource ? handover.holdsEntryBack() : fromRp && handover.watchesSharedTree())) {
            return true;
        }
        if (fromRp && !sptBit()) {
            // A local source's entry is on the source tree already, and 4.2 still forwards from the shared tree.
            boolean bothTrees = !fromSource
                    && route.directlyConnected()
                    && keepaliveRunning()
                    && !route.inheritedOlistRpt().without(on).isEmpty();
            return bothTrees || (!keepaliveRunning() && wouldSwitchToSpt()) || (handover == null && awaitsSourceTree());
        }
        Asserts asserts = contest(on);
        return asserts != null && asserts.awaitsData(on);
    }

    boolean isIdle() {
        return keepalive == null && (traffic.isIdle() || route.group.isAbandoned());
    }

    void clear() {
        stopKeepalive();
        endHandover();
        inquire(false);
        traffic.clear();
    }

    private void stopKeepalive() {
        if (keepalive != null) {
            keepalive.cancel();
            keepalive = null;
            borderRouter = null;
            registeredOn = null;
            route.touch();
        }
    }

    @Override
    public void touch() {
        route.touch();
    }

    @Override
    public boolean tracksLiveness() {
        if (keepaliveRunning() && (route.directlyConnected() || route.upstream.isJoined())) {
            return true;
        }
        return !sptBit() && traffic.isForwardedFrom(route.group.rpfInterface());
    }

    @Override
    public void dataMayHavePassed() {
        if (keepaliveRunning()) {
            restartKeepalive();
        }
        DenseTree dense = route.denseTree();
        if (dense != null) {
            dense.dataMayHavePassed();
        }
    }
}
