package org.pimfabric.router.core;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.view.AssertView;

/** "I am Assert Winner" or "I am Assert Loser" on one interface, in either mode. NoInfo has no object. */
public final class AssertState {
    private final Interface on;
    private final Timers timers;
    private final Timer timer;
    private AssertMetric winnerMetric;
    private @Nullable Neighbor winner;
    private int winnerRestarts;
    private boolean onRpfInterface;

    public AssertState(Interface on, Timers timers, Consumer<AssertState> onExpiry) {
        this.on = on;
        this.timers = timers;
        this.winnerMetric = AssertMetric.infinite(on.family());
        this.timer = timers.create(() -> onExpiry.accept(this));
    }

    /** Stores the winner, which is null for ourselves, and restarts the Assert Timer. */
    public void store(@Nullable Neighbor newWinner, AssertMetric metric, boolean isRpfInterface, long time) {
        winner = newWinner;
        winnerRestarts = newWinner == null ? 0 : newWinner.restarts();
        winnerMetric = metric;
        onRpfInterface = isRpfInterface;
        timer.countingOn(newWinner == null ? timers : on.clock()).set(time);
    }

    public Interface on() {
        return on;
    }

    public Timer timer() {
        return timer;
    }

    public boolean won() {
        return winner == null;
    }

    /** Returns who beat us, or null if we won. */
    public @Nullable Neighbor winner() {
        return winner;
    }

    public AssertMetric winnerMetric() {
        return winnerMetric;
    }

    /** Returns whether this was the RPF interface when the winner was stored. */
    public boolean onRpfInterface() {
        return onRpfInterface;
    }

    /** "Current Winner's GenID Changes or NLT Expires". */
    public boolean winnerIsGone() {
        return winner != null && (!winner.isAlive() || winner.restarts() != winnerRestarts);
    }

    public AssertView view() {
        return AssertView.of(
                on.name(),
                won(),
                winnerMetric.address(),
                winnerMetric.rpt(),
                winnerMetric.preference(),
                winnerMetric.metric(),
                timer.expiresIn());
    }
}
