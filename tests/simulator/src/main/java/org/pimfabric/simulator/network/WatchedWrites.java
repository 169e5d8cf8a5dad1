package org.pimfabric.simulator.network;

import java.util.List;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;

/** Passes the planner's writes to the reconciler, and knows whether the switches have confirmed them all. */
final class WatchedWrites implements Switches {
    private final Switches reconciler;
    private int unconfirmed;

    WatchedWrites(Switches reconciler) {
        this.reconciler = reconciler;
    }

    boolean areConfirmed() {
        return unconfirmed == 0;
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
        reconciler.write(install, remove, urgency, answered);
        install.forEach(flow -> watch(flow.key()));
        remove.forEach(this::watch);
    }

    private void watch(Flow.Key key) {
        unconfirmed++;
        reconciler.whenConfirmed(key, () -> unconfirmed--);
    }

    @Override
    public void whenConfirmed(Flow.Key key, Runnable then) {
        reconciler.whenConfirmed(key, then);
    }

    @Override
    public void settle(Runnable done) {
        reconciler.settle(done);
    }

    @Override
    public FlowStatus status(Flow flow) {
        return reconciler.status(flow);
    }
}
