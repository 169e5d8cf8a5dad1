package org.pimfabric.fabric.rules;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whatever programs the switches. Every call and callback is on the planner's thread; a callback may come at once. */
public interface Switches {
    enum Urgency {
        /** A join, a leave or a repair. */
        PROMPT,
        /** One of very many, which prompt changes overtake. */
        BULK
    }

    /**
     * Installs and removes flows, in no particular order. A flow replaces the one with the same key so that every
     * packet meets exactly one of the two. The groups and meters that flows name come and go with them.
     *
     * <p>A later write to a key supersedes an earlier one that is still under way.
     *
     * @param answered runs once every change has been confirmed, has failed, or waits for an unreachable switch; those
     *     that are not confirmed are tried until they are superseded
     */
    void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered);

    /** Runs {@code then} when the switch has confirmed the latest write to a key, however long that takes. */
    void whenConfirmed(Flow.Key key, Runnable then);

    /** Runs {@code done} when all that has been confirmed so far can be trusted to act on packets. */
    void settle(Runnable done);

    FlowStatus status(Flow flow);

    /** Why a flow has {@link FlowStatus#FAILED}, in words; otherwise null. */
    @Nullable
    String refusalOf(Flow flow);
}
