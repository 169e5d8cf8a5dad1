package org.pimfabric.simulator.network;

import java.util.List;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.ForwardingSwitches;
import org.pimfabric.fabric.rules.Switches;

/** Passes the planner's writes to the reconciler, and knows whether the switches have confirmed them all. */
final class WatchedWrites extends ForwardingSwitches {
    private int unconfirmed;

    WatchedWrites(Switches reconciler) {
        super(reconciler);
    }

    boolean areConfirmed() {
        return unconfirmed == 0;
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
        super.write(install, remove, urgency, answered);
        install.forEach(flow -> watch(flow.key()));
        remove.forEach(this::watch);
    }

    private void watch(Flow.Key key) {
        unconfirmed++;
        whenConfirmed(key, () -> unconfirmed--);
    }
}
