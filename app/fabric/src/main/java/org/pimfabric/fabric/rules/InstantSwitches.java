package org.pimfabric.fabric.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Switches that confirm everything at once and keep nothing, for a planner whose rules are to go nowhere. */
public class InstantSwitches implements Switches {
    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
        answered.run();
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

    @Override
    public @Nullable String refusalOf(Flow flow) {
        return null;
    }
}
