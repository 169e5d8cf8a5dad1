package org.pimfabric.router.dense;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.AssertState;
import org.pimfabric.router.core.Holdtime;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.view.EventView;

/** 4.6.4: the (S,G) Assert machine. */
final class DenseAsserts extends PerInterface<AssertState> {
    private final DenseTree tree;

    DenseAsserts(DenseTree tree) {
        this.tree = tree;
    }

    @Nullable
    Neighbor winnerOn(Interface on) {
        AssertState state = get(on);
        return state == null ? null : state.winner();
    }

    /** 4.6.3: lost_assert(S,G). */
    InterfaceSet lostAssert() {
        return where(state -> !state.won()
                && !isRpfInterface(state.on())
                && state.winnerMetric().isBetterThan(myAssertMetric(state.on())));
    }

    /** Without a route to the source we have nothing to offer, either. */
    private boolean couldAssert(Interface on) {
        return !isRpfInterface(on) && tree.route.rpf().iface() != null;
    }

    /** 4.6.1. */
    private AssertMetric myAssertMetric(Interface on) {
        return couldAssert(on) ? AssertMetric.of(false, tree.route.rpf(), on) : AssertMetric.infinite(on.family());
    }

    boolean awaitsData(Interface on) {
        return get(on) == null && couldAssert(on);
    }

    void dataArrives(Interface on) {
        if (winnerOn(on) == null && couldAssert(on)) {
            win(on, "its data arrived on a downstream interface");
        }
    }

    /** Takes an Assert or a State Refresh, which holds for {@code time}. */
    void receive(Neighbor from, AssertMetric theirs, long time) {
        Interface on = from.on();
        AssertState state = get(on);
        boolean betterThanMine = theirs.isBetterThan(myAssertMetric(on));
        if (state == null || state.won()) {
            if (betterThanMine) {
                lose(from, theirs, time);
            } else if (couldAssert(on)) {
                win(on, "an inferior Assert from " + from);
            }
        } else if (from == state.winner() && !betterThanMine) {
            toNoInfo(state, "the winner gave way");
        } else if (from == state.winner() || theirs.isBetterThan(state.winnerMetric())) {
            lose(from, theirs, time);
        }
    }

    /** "Receive Prune(S,G), Join(S,G) or Graft(S,G)": whoever sent it to a loser must learn who won. */
    void addressed(Interface on) {
        if (winnerOn(on) != null && couldAssert(on)) {
            send(on, myAssertMetric(on));
        }
    }

    /**
     * The RFC has a loser prune once. If that Prune is lost, State Refresh keeps the Assert standing, and the winner
     * floods a link of nothing but losers for ever.
     */
    void repeatPrune(Neighbor winner, long time) {
        Interface on = winner.on();
        if (winnerOn(on) == winner && couldAssert(on) && !tree.members().contains(on)) {
            tree.sendPrune(on, winner.address(), Holdtime.ofMillis(time));
        }
    }

    void stateRefreshSent(Interface on, long time) {
        AssertState state = get(on);
        if (state != null && state.won()) {
            state.timer().set(time);
        }
    }

    void evaluate() {
        for (AssertState state : states()) {
            Interface on = state.on();
            if (state.won() && !(couldAssert(on) && tree.runsOn(on))) {
                giveUp(state, "we no longer forward there");
            } else if (state.winnerIsGone() || !tree.runsOn(on)) {
                toNoInfo(state, "the winner went down or restarted");
            } else if (state.onRpfInterface() != isRpfInterface(on)) {
                toNoInfo(state, "the RPF interface changed");
            }
        }
    }

    void clear() {
        states().forEach(state -> giveUp(state, "the route was removed"));
    }

    private void win(Interface on, String cause) {
        boolean isNew = get(on) == null;
        AssertState state = stateOn(on);
        if (state == null) {
            return;
        }
        if (isNew) {
            tree.route.record(EventView.Kind.ASSERT, on, "won the Assert", cause);
        }
        state.store(null, myAssertMetric(on), false, PimTimers.ASSERT_TIME);
        send(on, myAssertMetric(on));
        tree.route.touch();
    }

    private void lose(Neighbor winner, AssertMetric metric, long time) {
        Interface on = winner.on();
        AssertState state = stateOn(on);
        if (state == null) {
            return;
        }
        if (state.winner() != winner && couldAssert(on)) {
            tree.sendPrune(on, winner.address(), Holdtime.ofMillis(time));
            tree.route.record(EventView.Kind.ASSERT, on, winner + " won the Assert", "its " + metric);
        }
        state.store(winner, metric, isRpfInterface(on), time);
        on.neighbors().followWinner(tree.route, true);
        tree.route.touch();
    }

    private void giveUp(AssertState state, String cause) {
        if (state.won() && tree.route.passes(state.on())) {
            send(state.on(), AssertMetric.infinite(state.on().family()));
        }
        toNoInfo(state, cause);
    }

    private void toNoInfo(AssertState state, String cause) {
        state.timer().cancel();
        remove(state.on());
        state.on().neighbors().followWinner(tree.route, false);
        if (!state.onRpfInterface()) {
            tree.route.record(EventView.Kind.ASSERT, state.on(), "the Assert is over", cause);
        }
        tree.route.touch();
    }

    /** Returns null if there is no state and the gate refuses it. */
    private @Nullable AssertState stateOn(Interface on) {
        AssertState state = get(on);
        if (state == null) {
            state = new AssertState(
                    on, tree.context.timers(), expired -> toNoInfo(expired, "the Assert timer ran out"));
            return addIfAdmitted(tree.route, on, state) ? state : null;
        }
        return state;
    }

    private void send(Interface on, AssertMetric metric) {
        tree.services.sendAssert(on, tree.stream.source(), tree.stream.group(), metric);
    }

    private boolean isRpfInterface(Interface on) {
        return on == tree.route.rpf().iface();
    }
}
