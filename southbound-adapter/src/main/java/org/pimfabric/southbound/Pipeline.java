package org.pimfabric.southbound;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;

/** Says the planner's rules in the terms of one kind of switch. */
interface Pipeline {
    /**
     * Translates a flow.
     *
     * @param level less than {@link Flow#PRIORITY_SPACING}; rules of different levels must be able to coexist
     * @param group the flow's group, if it has one
     * @param meter the flow's meter; null if it has none, or the switch has none to give
     */
    FlowRule rule(Flow flow, int level, @Nullable GroupDescription group, @Nullable MeterId meter);

    /**
     * Translates a group. One whose only bucket has a backup is a fast-failover group.
     *
     * @param serial unique in the fabric
     * @param chained in a group of several buckets, the fast-failover group of each that has a backup
     */
    GroupDescription group(DeviceId device, List<Bucket> buckets, int serial, Map<Bucket, GroupDescription> chained);
}
