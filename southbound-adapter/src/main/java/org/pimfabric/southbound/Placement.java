package org.pimfabric.southbound;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Group;

/** A flow as one rule in a switch, with its hold on a group and a meter. */
final class Placement {
    final Flow flow;
    final GroupTable.@Nullable Shared group;
    final MeterTable.@Nullable Shared meter;
    final int level;

    private @Nullable MeterId meterId;

    /** Null until the rule is first sent. */
    @Nullable
    FlowRule rule;

    /** The audit that had last started when the switch confirmed the rule. */
    int confirmedAfterAudit;

    /** How often the switch has refused the rule. */
    int refusals;

    /** The rule's counters at the last poll. */
    long packets;

    long bytes;

    /** When ONOS last polled the rule, by the clock of the switch's master. */
    long lastSeen;

    Placement(Flow flow, int level, GroupTable groups, MeterTable meters) {
        this.flow = flow;
        this.level = level;
        Group needed = flow.group();
        RateLimit limit = RateLimit.of(flow);
        group = needed == null ? null : groups.acquire(needed.buckets());
        meter = limit == null ? null : meters.acquire(limit);
    }

    /** Whether this is still the way to install a flow: it is that flow, and its meter has not changed under it. */
    boolean serves(@Nullable Flow wanted) {
        return flow.equals(wanted) && (rule == null || meter == null || Objects.equals(meter.id(), meterId));
    }

    FlowRule toRule(Pipeline pipeline) {
        if (rule == null) {
            meterId = meter == null ? null : meter.id();
            rule = pipeline.rule(flow, level, group == null ? null : group.description, meterId);
        }
        return rule;
    }

    /** The switch has refused the rule, or has not answered. */
    void failed(boolean refused) {
        if (refused) {
            refusals++;
        }
        if (group != null) {
            group.doubt();
        }
    }

    void release() {
        if (group != null) {
            group.release();
        }
        if (meter != null) {
            meter.release();
        }
    }
}
