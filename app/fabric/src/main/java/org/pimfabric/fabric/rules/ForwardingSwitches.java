package org.pimfabric.fabric.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes every call on. A subclass overrides those that it wants to see. */
public abstract class ForwardingSwitches implements Switches {
    private final Switches switches;

    protected ForwardingSwitches(Switches switches) {
        this.switches = switches;
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
        switches.write(install, remove, urgency, answered);
    }

    @Override
    public final void whenConfirmed(Flow.Key key, Runnable then) {
        switches.whenConfirmed(key, then);
    }

    @Override
    public final void settle(Runnable done) {
        switches.settle(done);
    }

    @Override
    public final FlowStatus status(Flow flow) {
        return switches.status(flow);
    }

    @Override
    public final @Nullable String refusalOf(Flow flow) {
        return switches.refusalOf(flow);
    }
}
