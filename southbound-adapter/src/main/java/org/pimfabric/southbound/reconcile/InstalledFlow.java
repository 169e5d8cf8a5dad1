package org.pimfabric.southbound.reconcile;

import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.southbound.packets.Refusal;
import org.pimfabric.southbound.pipeline.Cookies;
import org.pimfabric.southbound.pipeline.GroupShape;
import org.pimfabric.southbound.pipeline.Pipeline;
import org.pimfabric.southbound.pipeline.VlanFilter;

/** A flow as one rule in a switch, with its hold on a group, a meter and a filter. */
final class InstalledFlow {
    /** Null for a rule that an earlier leader wrote, and that does something else than is wanted now. */
    final @Nullable Flow flow;

    final GroupTable.@Nullable Shared group;
    private final MeterTable.@Nullable Shared meter;
    private final FilterTable.@Nullable Shared filter;
    final int level;
    private @Nullable MeterId meterId;
    private Pipeline pipeline;

    /** Null until the rule is first sent. */
    @Nullable
    FlowRule rule;

    /** The audit that had last started when the switch confirmed the rule. */
    int confirmedAfterAudit;

    /** Whether a poll has found the rule in the switch. */
    boolean seen;

    /** Whether the switch has accepted the rule, and polls have shown that it does not hold it. */
    boolean absent;

    /** How often the switch has refused the rule for what may be want of room. */
    int refusals;

    /** The rule's counters at the last poll. */
    long packets;

    long bytes;

    /** When ONOS last polled the rule, by the clock of the switch's master. */
    long lastSeen;

    /** {@code earlier} is a rule that stands in this place already, whose meter is taken if it fits. */
    InstalledFlow(Flow flow, int level, Tables tables, @Nullable FlowRule earlier) {
        this.flow = flow;
        this.level = level;
        pipeline = tables.pipeline;
        GroupShape shape = pipeline.groupOf(flow);
        RateLimit limit = pipeline.hasMeters() ? RateLimit.of(flow) : null;
        VlanFilter needed = pipeline.filterOf(flow);
        group = shape == null ? null : tables.groups.acquire(shape);
        meter = limit == null ? null : tables.meters.acquire(limit, earlier == null ? null : meterOf(earlier));
        filter = needed == null ? null : tables.filters.acquire(needed);
    }

    /** A rule of an earlier leader's, which is only to be replaced. */
    InstalledFlow(FlowRule earlier, Pipeline pipeline) {
        this.pipeline = pipeline;
        flow = null;
        group = null;
        meter = null;
        filter = null;
        level = Cookies.levelOf(earlier);
        rule = earlier;
    }

    static @Nullable MeterId meterOf(FlowRule rule) {
        Instructions.MeterInstruction metered = rule.treatment().metered();
        return metered == null ? null : metered.meterId();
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

    /** Whether this is still the way to install a flow: neither its meter nor its place has changed under it. */
    boolean serves(@Nullable Flow wanted, Pipeline current) {
        return flow != null
                && flow.equals(wanted)
                && pipeline.equals(current)
                && (rule == null || meter == null || Objects.equals(meter.id(), meterId));
    }

    /** Returns whether the rule would be just the one that is there. ONOS's own comparison leaves the meter out. */
    boolean wouldEqual(FlowRule earlier) {
        MeterId given = meter == null ? null : meter.id();
        return (meter == null || meter.isReady())
                && Objects.equals(given, meterOf(earlier))
                && translate(given).exactMatch(earlier);
    }

    FlowRule toRule() {
        if (rule == null) {
            meterId = meter == null ? null : meter.id();
            rule = translate(meterId);
        }
        return rule;
    }

    /** Returns the same rule in other tables or at other priorities, and stands for that from now on. */
    FlowRule relocate(Pipeline changed) {
        pipeline = changed;
        seen = false;
        rule = translate(meterId);
        return rule;
    }

    private FlowRule translate(@Nullable MeterId withMeter) {
        return pipeline.rule(Objects.requireNonNull(flow), level, group == null ? null : group.id(), withMeter);
    }

    /** Tells this rule from the others of its place. */
    boolean isRule(FlowRule ofThePlace) {
        return rule != null && rule.priority() == ofThePlace.priority();
    }

    /** Returns the switch's error about the rule, or rather about its group if that was refused first. */
    @Nullable
    Refusal refusalIn(Refusals heard) {
        Refusal ofGroup = group == null ? null : group.refusal();
        return ofGroup != null || rule == null ? ofGroup : heard.of(rule);
    }

    /** The switch has refused the rule, or has not answered. */
    void failed(boolean mayBeFull) {
        if (mayBeFull) {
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
