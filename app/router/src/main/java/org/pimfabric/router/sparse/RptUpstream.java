package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.JoinPruneQueue;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.view.EventView;

/** 4.5.7: the machine for triggered (S,G,rpt) messages, in NotPruned or Pruned. RPTNotJoined(G) has no object. */
final class RptUpstream {
    private final SourceRoute route;
    private boolean pruned;
    private @Nullable Timer overrideTimer;
    private @Nullable Timer assertWait;
    private boolean divertedByAssert;

    RptUpstream(SourceRoute route) {
        this.route = route;
    }

    boolean isOverriding() {
        return overrideTimer != null;
    }

    /** Returns false on moving to RPTNotJoined(G). A Prune in the batch of a Join(*,G) becomes part of that. */
    boolean evaluate() {
        if (!route.group.rptJoinDesired()) {
            cancelOverride();
            cancelAssertWait();
            return false;
        }
        boolean wasPruned = pruned;
        boolean desired = pruneDesired();
        pruned = !waitsForAssert(desired && !wasPruned) && desired;
        if (pruned) {
            cancelOverride();
        }
        Neighbor upstream = route.rpfPrimeRpt();
        if (upstream != null && pruned != wasPruned) {
            send(upstream, !pruned);
            route.record(
                    EventView.Kind.UPSTREAM,
                    upstream.on(),
                    pruned ? "pruned off the shared tree" : "back on the shared tree",
                    pruned ? "it comes by the source tree, or nobody wants it" : "an interface wants it");
        }
        boolean diverted = upstream != route.group.rpfPrime();
        if (divertedByAssert && !diverted && upstream != null) {
            seePrune(upstream);
        }
        divertedByAssert = diverted;
        return true;
    }

    /**
     * Where the very link that brings the shared tree has receivers of it, an Assert follows there, and our Prune
     * waits t_override for it. Sent at once, it makes the winner withdraw just as we give way to it; both then start
     * over, and every packet of a slow stream is doubled.
     */
    private boolean waitsForAssert(boolean aboutToPrune) {
        Interface on = route.group.rpfInterface();
        if (!aboutToPrune
                || on == null
                || on == route.rpfInterface()
                || !route.inheritedOlistRpt().contains(on)) {
            cancelAssertWait();
            return false;
        }
        if (assertWait == null) {
            assertWait = route.context.timers().create(route::touch);
            assertWait.set(route.overrideDelay(on));
        }
        return assertWait.isRunning();
    }

    private void cancelAssertWait() {
        if (assertWait != null) {
            assertWait.cancel();
            assertWait = null;
        }
    }

    /** "See Prune(S,G,rpt)" or "See Prune(S,G)" to RPF'(S,G,rpt). */
    void seePrune(Neighbor to) {
        if (pruned || to != route.rpfPrimeRpt()) {
            return;
        }
        if (overrideTimer == null) {
            overrideTimer = route.context.timers().create(this::override);
        }
        overrideTimer.decreaseTo(route.overrideDelay(to.on()));
    }

    /** "See Join(S,G,rpt) to RPF'(S,G,rpt)". */
    void seeJoin(Neighbor to) {
        if (to == route.rpfPrimeRpt()) {
            cancelOverride();
        }
    }

    private void override() {
        cancelOverride();
        Neighbor upstream = route.rpfPrimeRpt();
        if (upstream != null && upstream == route.group.rpfPrime()) {
            send(upstream, true);
        }
    }

    private void cancelOverride() {
        if (overrideTimer != null) {
            overrideTimer.cancel();
            overrideTimer = null;
            route.touch();
        }
    }

    private void send(Neighbor to, boolean join) {
        JoinPruneQueue queue = route.mode.services.joinPrunes;
        EncodedSource source = EncodedSource.onSharedTree(route.source());
        if (join) {
            queue.join(to.on(), to.address(), route.holdtime(), route.encodedGroup(), source);
        } else {
            queue.prune(to.on(), to.address(), route.holdtime(), route.encodedGroup(), source);
        }
    }

    /** PruneDesired(S,G,rpt). */
    private boolean pruneDesired() {
        return route.group.rptJoinDesired()
                && (route.inheritedOlistRpt().isEmpty()
                        || (route.data.sptBit() && route.group.rpfPrime() != route.rpfPrime()));
    }
}
