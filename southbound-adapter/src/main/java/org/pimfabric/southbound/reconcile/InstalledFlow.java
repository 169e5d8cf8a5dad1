package org.pimfabric.southbound.reconcile;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.southbound.pipeline.GroupShape;
import org.pimfabric.southbound.pipeline.Pipeline;
import org.pimfabric.southbound.pipeline.VlanFilter;

/** A flow as one rule in a switch, with its hold on a group, a meter and a filter. */
final class InstalledFlow {
    final Flow flow;
    final GroupTable.@Nullable Shared group;
    final MeterTable.@Nullable Shared meter;
    final FilterTable.@Nullable Shared filter;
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

    InstalledFlow(Flow flow, int level, Tables tables) {
        this.flow = flow;
        this.level = level;
        GroupShape shape = tables.pipeline.groupOf(flow);
        RateLimit limit = RateLimit.of(flow);
        VlanFilter needed = tables.pipeline.filterOf(flow);
        group = shape == null ? null : tables.groups.acquire(shape);
        meter = limit == null ? null : tables.meters.acquire(limit);
        filter = needed == null ? null : tables.filters.acquire(needed);
    }

    /**
     * Returns false if the switch has all that the rule needs. Otherwise {@code then} will hear whether the first thing
     * that is missing has come.
     */
    boolean mustWait(Consumer<Boolean> then) {
        if (filter != null && !filter.isReady()) {
            filter.await(() -> then.accept(filter.isReady()));
        } else if (group != null && !group.isReady()) {
            group.await(() -> then.accept(group.isReady()));
        } else if (meter != null && !meter.isReady()) {
            meter.await(() -> then.accept(true));
        } else {
            return false;
        }
        return true;
    }

    /** Whether this is still the way to install a flow: it is that flow, and its meter has not changed under it. */
    boolean serves(@Nullable Flow wanted) {
        return flow.equals(wanted) && (rule == null || meter == null || Objects.equals(meter.id(), meterId));
    }

    FlowRule toRule(Pipeline pipeline) {
        if (rule == null) {
            meterId = meter == null ? null : meter.id();
            rule = pipeline.rule(flow, level, group == null ? null : group.id(), meterId);
        }
        return rule;
    }

    @Nullable
    Budget puntBudget() {
        Meter punt = flow.punt();
        return punt == null ? null : punt.budget();
    }

    /** Tells this rule from the others of its slot. */
    boolean isRule(FlowRule ofTheSlot) {
        return rule != null && rule.priority() == ofTheSlot.priority();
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
        if (filter != null) {
            filter.release();
        }
    }
}
