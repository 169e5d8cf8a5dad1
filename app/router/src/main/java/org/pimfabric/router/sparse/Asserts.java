package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.AssertState;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.view.EventView;

/** The per-interface Assert machine of (S,G) and (*,G) (4.6.1, 4.6.2). They differ in the RPT bit that they heed. */
final class Asserts extends PerInterface<AssertState> {
    private final AssertingRoute route;

    Asserts(AssertingRoute route) {
        this.route = route;
    }

    /** AssertWinner(I) == me. */
    boolean won(Interface on) {
        AssertState state = get(on);
        return state != null && state.won();
    }

    /** Returns who has beaten us on an interface, if anyone has. */
    @Nullable
    Neighbor winnerOn(@Nullable Interface on) {
        AssertState state = get(on);
        return state == null ? null : state.winner();
    }

    InterfaceSet lost() {
        return where(state -> !state.won());
    }

    /** Returns whether data on an interface would start an Assert. */
    boolean awaitsData(Interface on) {
        return get(on) == null && route.couldAssert(on);
    }

    void dataArrives(Interface on, Address source) {
        if (awaitsData(on)) {
            win(on, source, "its data arrived on an outgoing interface");
        }
    }

    void receive(Neighbor from, AssertMetric theirs) {
        Interface on = from.on();
        AssertState state = get(on);
        AssertMetric mine = route.myAssertMetric(on);
        boolean inferior = mine.isBetterThan(theirs);
        boolean ofThisTree = theirs.rpt() == route.isSharedTree();
        boolean acceptable = ofThisTree && theirs.isBetterThan(mine);
        if (state == null || state.won()) {
            if (inferior && route.couldAssert(on)) {
                win(on, null, "an inferior Assert from " + from);
            } else if (acceptable && (state != null || route.assertTrackingDesired(on))) {
                lose(from, theirs);
            }
        } else if (from == state.winner() && (inferior || theirs.isInfinite())) {
            toNoInfo(state, "the winner gave way");
        } else if (from == state.winner() ? acceptable : ofThisTree && theirs.isBetterThan(state.winnerMetric())) {
            lose(from, theirs);
        }
    }

    void receiveJoin(Interface on) {
        AssertState state = get(on);
        if (state != null && !state.won()) {
            toNoInfo(state, "a Join was sent to us");
        }
    }

    /** Repeats an Assert that we have won, as the last one may have been lost and another router have taken over. */
    void catchUp(Interface on) {
        if (won(on)) {
            win(on, null, "our messages were lost");
        }
    }

    /** The transitions that follow from a macro's change. */
    void evaluate() {
        for (AssertState state : states()) {
            Interface on = state.on();
            if (state.won()) {
                if (!route.couldAssert(on)) {
                    route.sendAssert(on, AssertMetric.infinite(on.family()), null);
                    toNoInfo(state, "we no longer forward there");
                }
            } else if (state.winnerIsGone()) {
                toNoInfo(state, "the winner went down or restarted");
            } else if (!route.runsOn(on) || !route.assertTrackingDesired(on)) {
                toNoInfo(state, "it no longer concerns us");
            } else if (route.myAssertMetric(on).isBetterThan(state.winnerMetric())) {
                toNoInfo(state, "our metric became better than the winner's");
            } else if (state.onRpfInterface() && on != route.rpfInterface()) {
                toNoInfo(state, "the RPF interface changed");
            }
        }
    }

    /** Actions A1 and A3. */
    private void win(Interface on, @Nullable Address trigger, String cause) {
        boolean isNews = !won(on);
        AssertState state = stateOn(on);
        if (state == null) {
            return;
        }
        if (isNews) {
            route.record(EventView.Kind.ASSERT, on, "won the Assert", cause);
            route.touch();
        }
        AssertMetric mine = route.myAssertMetric(on);
        state.store(null, mine, false, PimTimers.ASSERT_TIME - PimTimers.ASSERT_OVERRIDE_INTERVAL);
        route.sendAssert(on, mine, trigger);
    }

    /** Actions A2 and A6. */
    private void lose(Neighbor winner, AssertMetric metric) {
        Interface on = winner.on();
        AssertState state = stateOn(on);
        if (state == null) {
            return;
        }
        if (state.winner() != winner) {
            route.record(EventView.Kind.ASSERT, on, winner + " won the Assert", "its Assert with " + metric);
        }
        if (state.winner() != winner || !state.winnerMetric().equals(metric)) {
            route.touch();
        }
        state.store(winner, metric, on == route.rpfInterface(), PimTimers.ASSERT_TIME);
        on.neighbors().followWinner(route, true);
    }

    /** Action A5. */
    private void toNoInfo(AssertState state, String cause) {
        state.timer().cancel();
        remove(state.on());
        route.keep(this);
        state.on().neighbors().followWinner(route, false);
        route.record(EventView.Kind.ASSERT, state.on(), "the Assert is over", cause);
        route.touch();
    }

    /** Returns null if there is no state and the gate refuses it. */
    private @Nullable AssertState stateOn(Interface on) {
        AssertState state = get(on);
        if (state == null) {
            state = new AssertState(on, route.context.timers(), this::timerExpires);
            if (!addIfAdmitted(route, on, state)) {
                return null;
            }
            route.keep(this);
        }
        return state;
    }

    private void timerExpires(AssertState state) {
        if (state.won()) {
            win(state.on(), null, "the Assert timer");
        } else {
            toNoInfo(state, "the winner did not repeat its Assert");
        }
    }
}
