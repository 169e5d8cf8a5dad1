package org.pimfabric.southbound.pipeline;

import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Flow;

/** Says the planner's rules in the terms of one kind of switch. Equal pipelines say them alike. */
public interface Pipeline {
    /**
     * Translates a flow.
     *
     * @param level less than {@link Flow#PRIORITY_SPACING}; rules of different levels must be able to coexist
     * @param group the flow's group, if it has one
     * @param meter the flow's meter; null if it has none, or the switch has none to give
     */
    FlowRule rule(Flow flow, int level, @Nullable GroupId group, @Nullable MeterId meter);

    /** Returns the group that must be in the switch before the flow, if any. */
    @Nullable
    GroupShape groupOf(Flow flow);

    /** Returns what the driver must be asked to let in before the flow can match, if anything. */
    @Nullable
    VlanFilter filterOf(Flow flow);

    boolean hasMeters();

    /** Whether a group is to stay when nothing uses it. */
    boolean keeps(GroupDescription group);

    /** Whether another pipeline has the same groups and filters, and the same rules but for tables and priorities. */
    boolean differsOnlyInPlacement(Pipeline other);
}
