package org.pimfabric.southbound;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Meter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes one switch hold what its slots want, for as long as it stays connected. */
final class Connection {
    static final long AUDIT_MILLIS = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
    private static final int BATCH_SIZE = 1_000;
    private static final int BATCHES_IN_FLIGHT = 4;
    private static final long FIRST_RETRY_MILLIS = 100;
    private static final long LAST_RETRY_MILLIS = 5_000;

    private final Context context;
    private final DeviceId device;
    private final Map<Flow.Key, Slot> slots;
    private final GroupTable groups;
    private final MeterTable meters;

    private final Map<FlowRule, Slot> byRule = new HashMap<>();
    private final Deque<Slot> queue = new ArrayDeque<>();
    private final Set<Slot> toRetry = new LinkedHashSet<>();
    private Set<FlowRule> strays = Set.of();
    private long retryMillis = FIRST_RETRY_MILLIS;
    private int inFlight;
    private int audits;
    private boolean sendDue;
    private boolean prepared;
    private boolean closed;

    Connection(Context context, DeviceId device, Map<Flow.Key, Slot> slots) {
        this.context = context;
        this.device = device;
        this.slots = slots;
        groups = new GroupTable(context);
        meters = new MeterTable(
                context,
                device,
                () -> slots.values().stream()
                        .filter(slot -> slot.wanted != null && slot.wanted.punt() != null)
                        .forEach(this::changed));
    }

    /** Sweeps away what an earlier connection or run has left, then starts to write. */
    void open() {
        context.loop.offload(
                () -> {
                    Classifiers.clear(context.onos.netcfg(), device);
                    Inventory leftovers = Inventory.read(context.onos, device);
                    leftovers.removeAll();
                    return leftovers;
                },
                swept -> {
                    if (swept.isEmpty()) {
                        later(LAST_RETRY_MILLIS, this::open);
                        return;
                    }
                    prepared = true;
                    later(0, this::send);
                    later(AUDIT_MILLIS, this::audit);
                });
    }

    void close() {
        closed = true;
        groups.close();
        meters.close();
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
            batch.remove(slot, slot.outgoing.toRule(context.pipeline));
        } else if (wanted == null || (slot.active != null && slot.active.serves(wanted))) {
            slot.busy = false;
            slot.failed = false;
            if (wanted == null) {
                slots.remove(slot.key, slot);
            }
            slot.wake();
        } else {
            if (slot.incoming == null) {
                slot.incoming = new Placement(wanted, slot.nextLevel(), groups, meters);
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
        GroupTable.Shared group = incoming.group;
        MeterTable.Shared meter = incoming.meter;
        if (group != null && !group.isReady()) {
            group.await(() -> resume(slot, group.isReady()));
        } else if (meter != null && !meter.isReady()) {
            meter.await(() -> resume(slot, true));
        } else {
            FlowRule rule = incoming.toRule(context.pipeline);
            Meter punt = incoming.flow.punt();
            if (punt != null) {
                context.puntCookies.put(rule.id().value(), punt.budget());
            }
            byRule.put(rule, slot);
            batch.add(slot, rule);
        }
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
            Set<FlowRule> failed =
                    refused != null && changes.keySet().containsAll(refused) ? refused : changes.keySet();
            changes.forEach((rule, slot) -> {
                boolean succeeded = !failed.contains(rule);
                if (succeeded) {
                    confirmed(slot, rule);
                } else if (slot.incoming != null && slot.incoming.group != null) {
                    slot.incoming.group.doubt();
                }
                resume(slot, succeeded);
            });
            changes.clear();
            sendSoon();
        }
    }

    /** Takes in a poll of a rule's counters, and returns its slot if the rule is the one at work there. */
    @Nullable
    Slot polled(FlowEntry entry) {
        Slot slot = byRule.get(entry);
        Placement active = slot == null ? null : slot.active;
        if (slot == null || active == null || !entry.equals(active.rule)) {
            return null;
        }
        slot.count(active, entry.packets(), entry.bytes());
        return slot;
    }

    /** ONOS keeps the switch in step with its stores. This keeps the stores in step with the slots. */
    private void audit() {
        audits++;
        context.loop.offload(() -> Inventory.read(context.onos, device), found -> {
            later(AUDIT_MILLIS, this::audit);
            if (found.isPresent() && !closed) {
                groups.audit(found.get());
                meters.audit(found.get());
                restoreMissing(found.get().flows);
                removeStrays(found.get().flows);
            }
        });
    }

    private void restoreMissing(Set<FlowRule> found) {
        for (Slot slot : slots.values()) {
            Placement active = slot.active;
            boolean steady = !slot.busy && slot.incoming == null && slot.outgoing == null;
            if (steady && active != null && active.confirmedAfterAudit < audits && !found.contains(active.rule)) {
                context.tally.add(Tally.Count.REPAIRS);
                slot.incoming = active;
                slot.active = null;
                changed(slot);
            }
        }
    }

    /** A rule is a stray only if two audits running say so: one may have seen it just before we removed it. */
    private void removeStrays(Set<FlowRule> found) {
        Set<FlowRule> unknown = new HashSet<>();
        List<FlowRule> confirmed = new ArrayList<>();
        for (FlowRule rule : found) {
            if (!byRule.containsKey(rule)) {
                (strays.contains(rule) ? confirmed : unknown).add(rule);
            }
        }
        strays = unknown;
        if (!confirmed.isEmpty()) {
            confirmed.forEach(rule -> context.tally.add(Tally.Count.REPAIRS));
            context.onos.flows().removeFlowRules(confirmed.toArray(new FlowRule[0]));
        }
    }
}
