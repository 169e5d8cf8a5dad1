package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.core.JoinPruneQueue;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.view.EventView;

/** 4.5.7: the machine for triggered (S,G,rpt) messages. */
final class RptUpstream {
    private enum State {
        RPT_NOT_JOINED,
        PRUNED,
        NOT_PRUNED
    }

    private final SourceRoute route;
    private State state;
    private @Nullable Timer overrideTimer;
    private boolean divertedByAssert;

    RptUpstream(SourceRoute route, boolean onSharedTree) {
        this.route = route;
        this.state = onSharedTree ? State.NOT_PRUNED : State.RPT_NOT_JOINED;
    }

    boolean isPruned() {
        return state == State.PRUNED;
    }

    boolean isOverriding() {
        return overrideTimer != null;
    }

    void evaluate() {
        State before = state;
        if (!route.group.rptJoinDesired()) {
            state = State.RPT_NOT_JOINED;
        } else {
            state = route.pruneDesiredRpt() ? State.PRUNED : State.NOT_PRUNED;
        }
        if (state != State.NOT_PRUNED) {
            cancelOverride();
        }
        Neighbor upstream = route.rpfPrimeRpt();
        if (upstream != null && before != state && before != State.RPT_NOT_JOINED && state != State.RPT_NOT_JOINED) {
            send(upstream, state == State.NOT_PRUNED);
            route.record(
                    EventView.Kind.UPSTREAM,
                    upstream.on(),
                    isPruned() ? "pruned off the shared tree" : "back on the shared tree",
                    isPruned() ? "it comes by the source tree, or nobody wants it" : "an interface wants it");
        }
        boolean diverted = upstream != route.group.rpfPrime();
        if (divertedByAssert && !diverted && upstream != null) {
            seePrune(upstream);
        }
        divertedByAssert = diverted;
    }

    /** "See Prune(S,G,rpt)" or "See Prune(S,G)" to RPF'(S,G,rpt). */
    void seePrune(Neighbor to) {
        if (state != State.NOT_PRUNED || to != route.rpfPrimeRpt()) {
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
}
