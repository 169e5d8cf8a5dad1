package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.view.EventView;

/** The upstream machine of (*,G) and (S,G) (4.5.4, 4.5.5) and of (*,*,RP), which are all alike. */
final class UpstreamJoin implements Runnable {
    /** Periodic Joins fall due on whole seconds, so that those of many routes share messages. */
    private static final long PACKING_GRID = 1_000;

    private final TreeRoute route;
    /** Exists in the Joined state. */
    private @Nullable Timer joinTimer;

    private @Nullable Neighbor neighbor;
    private @Nullable Interface rpfInterface;

    /** Only its low bits, which show a change as well and save every route 16 bytes. */
    private short timesOutOfStep;

    private boolean followsAssert;

    UpstreamJoin(TreeRoute route) {
        this.route = route;
    }

    boolean isJoined() {
        return joinTimer != null;
    }

    void evaluate() {
        boolean desired = route.joinDesired();
        if (desired && joinTimer == null) {
            joinTimer = route.context.timers().create(this);
            remember();
            sendJoin();
            route.record(
                    EventView.Kind.UPSTREAM,
                    rpfInterface,
                    neighbor == null ? "wanted, with no upstream neighbour to join" : "joined upstream",
                    "an interface wants it");
        } else if (!desired && joinTimer != null) {
            joinTimer.cancel();
            joinTimer = null;
            sendPrune();
            route.record(
                    EventView.Kind.UPSTREAM,
                    rpfInterface,
                    neighbor == null ? "no longer wanted" : "pruned upstream",
                    "no interface wants it");
        } else if (desired) {
            followRpfPrime();
        }
    }

    private void followRpfPrime() {
        Neighbor current = route.rpfPrime();
        boolean dueToAssert =
                rpfInterface == route.rpfInterface() && (followsAssert || route.upstreamAssertWinner() != null);
        boolean moved = current != neighbor;
        boolean restarted = current != null && (short) current.timesOutOfStep() != timesOutOfStep;
        if (moved && !dueToAssert) {
            sendPrune();
        }
        remember();
        if (moved && !dueToAssert) {
            sendJoin();
        } else if (moved || restarted) {
            override();
        }
        if (moved) {
            route.record(
                    EventView.Kind.UPSTREAM,
                    rpfInterface,
                    current == null ? "no upstream neighbour" : "upstream neighbour is " + current,
                    dueToAssert ? "an Assert" : "a route, a neighbour or the RP changed");
        }
    }

    /** "See Join to RPF'". */
    void seeJoin(Neighbor to, long holdtime) {
        if (joinTimer != null && to == neighbor && to.on().neighbors().suppressionEnabled()) {
            long suppressed = route.context.between(period() * 11 / 10, period() * 14 / 10);
            joinTimer.increaseTo(Math.min(suppressed, holdtime));
        }
    }

    /** "See Prune to RPF'", of any kind that could stop our traffic. */
    void seePrune(Neighbor to) {
        if (to == neighbor) {
            override();
        }
    }

    /** The Join Timer expires. */
    @Override
    public void run() {
        sendJoin();
    }

    /** Sends a Join now, if we are joined. */
    void sendJoin() {
        if (joinTimer == null) {
            return;
        }
        if (neighbor != null) {
            route.sendJoin(neighbor);
        }
        long period = period();
        joinTimer.set(
                period < 10 * PACKING_GRID
                        ? period
                        : period - Math.floorMod(route.context.now() + period, PACKING_GRID));
    }

    private void override() {
        if (joinTimer != null && neighbor != null) {
            joinTimer.decreaseTo(route.overrideDelay(neighbor.on()));
        }
    }

    private void sendPrune() {
        if (neighbor != null && neighbor.isAlive()) {
            route.sendPrune(neighbor.on(), neighbor.address());
        }
    }

    private void remember() {
        neighbor = route.rpfPrime();
        rpfInterface = route.rpfInterface();
        timesOutOfStep = neighbor == null ? 0 : (short) neighbor.timesOutOfStep();
        followsAssert = route.upstreamAssertWinner() != null;
    }

    private long period() {
        return route.context.config().timers().joinPrunePeriod();
    }
}
