package org.pimfabric.fabric.rules;

import java.util.List;

/** Whatever programs the switches. Every call and callback is on the planner's thread; a callback may come at once. */
public interface Switches {
    /**
     * Installs and removes flows, in no particular order. A flow replaces the one with the same key so that every
     * packet meets exactly one of the two. The groups and meters that flows name come and go with them.
     *
     * A later write to a key supersedes an earlier one that is still under way.
     *
     * @param done runs once every change has been confirmed or has failed; what failed is tried until it is superseded
     */
    void write(List<Flow> install, List<Flow.Key> remove, Runnable done);

    /** Runs {@code done} when all that has been confirmed so far can be trusted to act on packets. */
    void settle(Runnable done);

    FlowStatus status(Flow flow);
}
