package org.pimfabric.southbound;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.southbound.pipeline.Pipeline;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes one switch hold what its slots want, for as long as it stays connected. */
final class Connection {
    static final long AUDIT_MILLIS = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    private static final int BATCH_SIZE = 1_000;
    private static final int BATCHES_IN_FLIGHT = 4;
    private static final int REFUSALS_BEFORE_OVERWRITING = 2;
    private static final long FIRST_RETRY_MILLIS = 100;
    private static final long LAST_RETRY_MILLIS = 5_000;

    private final Context context;
    private final DeviceId device;
    private final Map<Flow.Key, Slot> slots;
    private final Consumer<Slot> onCounted;
    private final Tables tables;

    private final Map<FlowRule, Slot> byRule = new HashMap<>();
    private final Deque<Slot> queue = new ArrayDeque<>();
    private final Set<Slot> toRetry = new LinkedHashSet<>();
    private final FlowAudit flowAudit = new FlowAudit();
    private long retryMillis = FIRST_RETRY_MILLIS;
    private int inFlight;
    private int audits;
    private boolean sendDue;
    private boolean prepared;
    private boolean closed;

    /** Whether an earlier run's rules are still to be left alone. */
    private boolean inheriting;

    /** Whether the switch's counters have come as events since the last audit, as they do only on its master. */
    private boolean polledHere;

    Connection(
            Context context, DeviceId device, Pipeline pipeline, Map<Flow.Key, Slot> slots, Consumer<Slot> onCounted) {
        this.onCounted = onCounted;
        this.context = context;
        this.device = device;
        this.slots = slots;
        tables = new Tables(
                context,
                device,
                pipeline,
                () -> slots.values().stream()
                        .filter(slot -> slot.wanted != null && RateLimit.of(slot.wanted) != null)
                        .forEach(this::changed));
    }

    Pipeline pipeline() {
        return tables.pipeline;
    }

    boolean lacksMeters() {
        return tables.meters.isLacking();
    }

    /** Returns a view that tells how many entries the app has in the switch. */
    SwitchView.Builder use() {
        return SwitchView.builder(device.toString())
                .flows(byRule.size())
                .groups(tables.groups.size())
                .meters(tables.meters.size());
    }

    /** Starts to write, after sweeping away what was in the switch unless that is to be inherited. */
    void open(boolean inherit) {
        inheriting = inherit;
        context.loop.offload(
                () -> {
                    Classifiers.clear(context.onos.netcfg(), device);
                    if (!inherit) {
                        Inventory.read(context.onos, device).removeAllBut(tables.pipeline::keeps);
                    }
                    return device;
                },
                swept -> {
                    if (swept.isEmpty()) {
                        later(LAST_RETRY_MILLIS, () -> open(inheriting));
                        return;
                    }
                    prepared = true;
                    later(0, this::send);
                    later(AUDIT_MILLIS, this::auditRegularly);
                });
    }

    /** Removes the earlier run's rules, now that this run's stand beside them. */
    void endInheritance() {
        if (inheriting) {
            inheriting = false;
            audit(true, () -> {});
        }
    }

    void close() {
        closed = true;
        tables.close();
        byRule.keySet().forEach(rule -> context.puntCookies.remove(rule.id().value()));
    }

    private void later(long delayMillis, Runnable task) {
        context.loop.schedule(delayMillis, () -> {
            if (!closed) {
                task.run();
            }
        });
    }

    void changed(Slot slot) {
        if (!slot.busy && !closed) {
            slot.busy = true;
            queue.add(slot);
            sendSoon();
        }
    }

    private void sendSoon() {
        if (!sendDue) {
            sendDue = true;
            later(0, this::send);
        }
    }

    private void send() {
        sendDue = false;
        while (prepared && inFlight < BATCHES_IN_FLIGHT && !queue.isEmpty()) {
            Batch batch = new Batch();
            while (batch.changes.size() < BATCH_SIZE && !queue.isEmpty()) {
                advance(queue.remove(), batch);
            }
            batch.send();
        }
    }

    /** Puts a slot's next change into the batch, if it has one and can make it now. */
    private void advance(Slot slot, Batch batch) {
        retireUnwanted(slot);
        Flow wanted = slot.wanted;
        if (slot.outgoing != null) {
            batch.remove(slot, slot.outgoing.toRule(tables.pipeline));
        } else if (wanted == null || (slot.active != null && slot.active.serves(wanted))) {
            slot.busy = false;
            slot.failed = false;
            if (wanted == null) {
                slots.remove(slot.key, slot);
            }
            slot.wake();
        } else {
            if (slot.incoming == null) {
                slot.incoming = new Placement(wanted, slot.nextLevel(context.firstLevel), tables);
            }
            install(slot, slot.incoming, batch);
        }
    }

    private static void retireUnwanted(Slot slot) {
        Placement incoming = slot.incoming;
        if (slot.outgoing == null && incoming != null && !incoming.serves(slot.wanted)) {
            slot.incoming = null;
            if (incoming.rule == null) {
                incoming.release();
            } else {
                // ONOS keeps a refused rule, and offers it to the switch again at every poll.
                slot.outgoing = incoming;
            }
        }
        if (slot.outgoing == null && slot.wanted == null) {
            slot.outgoing = slot.active;
            slot.active = null;
        }
    }

    private void install(Slot slot, Placement incoming, Batch batch) {
        if (incoming.mustWait(succeeded -> resume(slot, succeeded))) {
            return;
        }
        if (slot.active != null && mustOverwrite(incoming, slot.active)) {
            slot.outgoing = incoming;
            slot.incoming = new Placement(incoming.flow, slot.active.level, tables);
            advance(slot, batch);
        } else {
            FlowRule rule = incoming.toRule(tables.pipeline);
            Meter punt = incoming.flow.punt();
            if (punt != null) {
                context.puntCookies.put(rule.id().value(), punt.budget());
            } else {
                context.puntCookies.remove(rule.id().value());
            }
            if (slot.active != null && slot.active.level == incoming.level) {
                // From here on ONOS knows only the new rule. The switch carries the old one's counters over.
                incoming.packets = slot.active.packets;
                incoming.bytes = slot.active.bytes;
                slot.active.release();
                slot.active = null;
            }
            byRule.put(rule, slot);
            batch.add(slot, rule);
        }
    }

    /** A full table has no room for the two rules of a swap, yet a receiver that has left must not be served for ever. */
    private static boolean mustOverwrite(Placement incoming, Placement active) {
        boolean groupIsFine = incoming.group == null || incoming.group.isProven();
        return incoming.refusals >= REFUSALS_BEFORE_OVERWRITING && incoming.level != active.level && groupIsFine;
    }

    private void resume(Slot slot, boolean succeeded) {
        if (closed) {
            return;
        }
        slot.busy = false;
        if (succeeded) {
            changed(slot);
            return;
        }
        context.tally.add(Tally.Count.FLOWS_FAILED);
        slot.failed = true;
        slot.wake();
        if (toRetry.isEmpty()) {
            later(retryMillis, this::retry);
        }
        toRetry.add(slot);
    }

    private void retry() {
        if (retryMillis < LAST_RETRY_MILLIS && 2 * retryMillis >= LAST_RETRY_MILLIS) {
            LOG.warn("{} keeps refusing or not confirming flows, {} of them now", device, toRetry.size());
        }
        retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
        toRetry.forEach(this::changed);
        toRetry.clear();
    }

    private void confirmed(Slot slot, FlowRule rule) {
        if (slot.outgoing != null) {
            context.tally.add(Tally.Count.FLOWS_REMOVED);
            byRule.remove(rule);
            if (slot.outgoing.flow.punt() != null) {
                forgetCookieSoon(rule);
            }
            slot.outgoing.release();
            slot.outgoing = null;
        } else if (slot.incoming != null) {
            context.tally.add(Tally.Count.FLOWS_ADDED);
            slot.incoming.confirmedAfterAudit = audits;
            slot.outgoing = slot.active;
            slot.active = slot.incoming;
            slot.incoming = null;
        }
        if (slot.failed) {
            retryMillis = FIRST_RETRY_MILLIS;
        }
    }

    /** Packets that the rule has sent up may still be on their way. */
    private void forgetCookieSoon(FlowRule rule) {
        context.loop.schedule(AUDIT_MILLIS, () -> {
            if (!closed && !byRule.containsKey(rule)) {
                context.puntCookies.remove(rule.id().value());
            }
        });
    }

    /** Changes that go to the switch together, followed by a barrier. */
    private final class Batch {
        final Map<FlowRule, Slot> changes = new HashMap<>();
        final FlowRuleOperations.Builder operations = FlowRuleOperations.builder();

        void add(Slot slot, FlowRule rule) {
            changes.put(rule, slot);
            operations.add(rule);
        }

        void remove(Slot slot, FlowRule rule) {
            changes.put(rule, slot);
            operations.remove(rule);
        }

        void send() {
            if (!changes.isEmpty()) {
                inFlight++;
                later(BatchAnswer.TIMEOUT_MILLIS, () -> answered(null));
                context.onos
                        .flows()
                        .apply(operations.build(new BatchAnswer(refused -> later(0, () -> answered(refused)))));
            }
        }

        /** Null, or a refusal of something that was not asked, leaves the whole batch in doubt. */
        void answered(@Nullable Set<FlowRule> refused) {
            if (changes.isEmpty()) {
                return;
            }
            inFlight--;
            Set<FlowRule> named = refused != null && changes.keySet().containsAll(refused) ? refused : null;
            changes.forEach((rule, slot) -> {
                boolean succeeded = named != null && !named.contains(rule);
                if (succeeded) {
                    confirmed(slot, rule);
                } else if (slot.incoming != null && slot.outgoing == null) {
                    slot.incoming.failed(named != null);
                }
                resume(slot, succeeded);
            });
            changes.clear();
            sendSoon();
        }
    }

    /** Takes in a poll of a rule's counters. */
    void polled(FlowEntry entry) {
        polledHere = true;
        count(entry, true);
    }

    private void count(FlowEntry entry, boolean knownFresh) {
        Slot slot = byRule.get(entry);
        Placement active = slot == null ? null : slot.active;
        if (slot != null
                && active != null
                && entry.equals(active.rule)
                && (knownFresh || entry.lastSeen() != active.lastSeen)) {
            active.lastSeen = entry.lastSeen();
            slot.count(active, entry.packets(), entry.bytes());
            onCounted.accept(slot);
        }
    }

    private void auditRegularly() {
        audit(false, () -> later(AUDIT_MILLIS, this::auditRegularly));
    }

    /** ONOS keeps the switch in step with its stores. This keeps the stores in step with the slots. */
    private void audit(boolean removeAtOnce, Runnable then) {
        int audit = ++audits;
        context.loop.offload(() -> Inventory.read(context.onos, device), read -> {
            then.run();
            if (read.isEmpty() || closed) {
                return;
            }
            Inventory found = read.get();
            if (!inheriting) {
                removeStrays(flowAudit.strays(found.flows, byRule.keySet(), removeAtOnce), removeAtOnce);
            }
            tables.audit(found, !inheriting);
            restoreMissing(found.flows, audit);
            if (!polledHere) {
                found.flows.stream()
                        .filter(entry -> entry.state() == FlowEntry.FlowEntryState.ADDED)
                        .forEach(entry -> count(entry, false));
            }
            polledHere = false;
        });
    }

    private void restoreMissing(Set<? extends FlowRule> found, int audit) {
        for (Slot slot : slots.values()) {
            Placement active = slot.active;
            boolean steady = !slot.busy && slot.incoming == null && slot.outgoing == null;
            if (steady && active != null && active.confirmedAfterAudit < audit && !found.contains(active.rule)) {
                context.tally.add(Tally.Count.REPAIRS);
                slot.incoming = active;
                slot.active = null;
                changed(slot);
            }
        }
    }

    private void removeStrays(List<FlowRule> strays, boolean expected) {
        if (!strays.isEmpty()) {
            strays.forEach(rule -> context.tally.add(expected ? Tally.Count.FLOWS_REMOVED : Tally.Count.REPAIRS));
            context.onos.flows().removeFlowRules(strays.toArray(new FlowRule[0]));
        }
    }
}
