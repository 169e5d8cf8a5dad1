package org.pimfabric.bench;

import java.util.List;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;

/** Switches that confirm everything at once and keep nothing, so that only the planner is timed. */
class InstantSwitches implements Switches {
    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable done) {
        done.run();
    }

    @Override
    public void whenConfirmed(Flow.Key key, Runnable then) {
        then.run();
    }

    @Override
    public void settle(Runnable done) {
        done.run();
    }

    @Override
    public FlowStatus status(Flow flow) {
        return FlowStatus.INSTALLED;
    }
}
