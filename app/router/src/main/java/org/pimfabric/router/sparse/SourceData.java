package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.dense.DenseTree;
import org.pimfabric.router.forwarding.ForwardingEntry.Tree;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.traffic.Traffic;
import org.pimfabric.router.view.EventView;

/** 4.2: which tree one (S,G) is taken from, and where it goes. {@link DataEvent} has what else a packet causes. */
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

    /** Whether the Keepalive Timer runs because the stream has passed a rate threshold. */
    boolean switchedByRate;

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
        if (!route.group.isSsm() && !route.group.isAbandoned() && traffic.inherits(Tree.SOURCE, route.rpfInterface())) {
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
        route.locateSource(iif);
        traffic.seen(
                iif,
                datagram == null ? 0 : datagram.packet().ttl(),
                iif == route.rpfInterface() || iif == route.group.rpfInterface());
        if (route.context.policy().acceptsData(iif, route.source(), route.group.address)) {
            DataEvent.raise(route, iif, datagram);
        }
    }

    /** Returns the tree from which the next packet on an interface is accepted, or null if it fails the RPF check. */
    @Nullable
    Tree treeOn(Interface on) {
        if (on == route.rpfInterface() && treeInSwitches() == Tree.SOURCE) {
            return Tree.SOURCE;
        }
        return on == route.group.rpfInterface() && (!sptBit() || handover != null) ? Tree.SHARED : null;
    }

    /** The source tree stands before the SPT bit is set wherever no packet of the shared tree is lost by that. */
    private Tree treeInSwitches() {
        Interface towardSource = route.rpfInterface();
        boolean bySource = sptBit()
                || (route.directlyConnected() && keepaliveRunning())
                || (wouldSetSptBit(towardSource)
                        && (towardSource == route.group.rpfInterface()
                                || olistOf(Tree.SHARED).isEmpty()));
        return bySource ? Tree.SOURCE : Tree.SHARED;
    }

    private InterfaceSet olistOf(Tree tree) {
        return tree == Tree.SOURCE ? route.inheritedOlist() : route.inheritedOlistRpt();
    }

    /** Returns whether the router must see the packets that are accepted on an interface, to forward some of them. */
    boolean forwardsItself(Interface on) {
        if (treeOn(on) == Tree.SOURCE) {
            return handover != null && handover.holdsEntryBack();
        }
        if (handover != null ? handover.watchesSharedTree() : awaitsSourceTree()) {
            return true;
        }
        // A local source's entry is on the source tree already, and 4.2 still forwards from the shared tree.
        return !sptBit()
                && treeInSwitches() == Tree.SOURCE
                && !olistOf(Tree.SHARED).without(on).isEmpty();
    }

    void forwardFrom(Interface on, Datagram datagram) {
        if (treeOn(on) == Tree.SHARED) {
            fromSharedTree(datagram);
        } else if (handover != null && datagram.missed()) {
            handover.takeNative(datagram);
        } else {
            forward(datagram, olistOf(Tree.SOURCE));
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
            forward(datagram, olistOf(Tree.SHARED));
        }
    }

    void forward(Datagram datagram, InterfaceSet olist) {
        if (datagram.missed()) {
            route.mode.services.forwarder.forward(datagram, olist);
        }
    }

    /** 4.2.2: the condition of Update_SPTbit(S,G,iif). */
    boolean wouldSetSptBit(@Nullable Interface iif) {
        return iif != null
                && iif == route.rpfInterface()
                && route.joinDesired()
                && (route.directlyConnected()
                        || iif != route.group.rpfInterface()
                        || route.inheritedOlistRpt().isEmpty()
                        || (route.rpfPrime() != null && route.rpfPrime() == route.group.rpfPrime())
                        || route.asserts().winnerOn(iif) != null);
    }

    /** Returns whether the stream is wanted from both trees, which come in by different ways. */
    private boolean awaitsSourceTree() {
        return route.rpfInterface() != route.group.rpfInterface()
                && (route.directlyConnected() || route.rpfPrime() != null)
                && route.joinDesired()
                && !route.inheritedOlistRpt().isEmpty();
    }

    void beginHandover(@Nullable Datagram first) {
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
        Tree tree = treeInSwitches();
        boolean bySourceTree = tree == Tree.SOURCE;
        Interface iif = bySourceTree ? towardSource : towardRp;
        boolean awaitsAssert = !bySourceTree && towardSource == towardRp && route.rpfPrime() != null;
        inquire(awaitsAssert
                && traffic.arrivesOn(iif)
                && !route.inheritedOlist()
                        .minus(route.inheritedOlistRpt())
                        .without(iif)
                        .isEmpty());
        InterfaceSet olist = olistOf(tree).without(iif);
        if (olist.isEmpty() && !route.directlyConnected()) {
            forgetPrunedStream(towardSource);
            forgetPrunedStream(towardRp);
        }
        // A source tree is built before its data comes. A shared tree cannot be, as its sources are not known.
        boolean ready = traffic.arrivesOn(iif) || (bySourceTree && !olist.isEmpty());
        boolean heldBack = handover != null && handover.holdsEntryBack();
        traffic.publish(tree, ready && !heldBack ? iif : null, olist, on -> DataEvent.anyNeedsPackets(route, on));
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

    boolean isIdle() {
        return keepalive == null && (traffic.isIdle() || route.group.isAbandoned());
    }

    void clear() {
        stopKeepalive();
        endHandover();
        inquire(false);
        traffic.clear();
    }

    void stopKeepalive() {
        if (keepalive != null) {
            keepalive.cancel();
            keepalive = null;
            borderRouter = null;
            registeredOn = null;
            switchedByRate = false;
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
    public int tunnelTtlThreshold() {
        int threshold = route.registerTtlThreshold();
        return traffic.highestTtl() <= threshold ? threshold : 0;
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
