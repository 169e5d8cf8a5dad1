package org.pimfabric.southbound.reconcile;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.packets.Classifiers;
import org.pimfabric.southbound.pipeline.Pipeline;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes one switch hold what its slots want, for as long as it stays connected. */
final class SwitchReconciler {

    private static final Logger LOG = LoggerFactory.getLogger(SwitchReconciler.class);

    /** ONOS puts a batch into a hash set, in which the rules for more than 256 groups in a row collide. */
    private static final int BATCH_SIZE = 250;

    private static final int BATCHES_IN_FLIGHT = 8;
    private static final int REFUSALS_BEFORE_OVERWRITING = 2;
    private static final long FIRST_RETRY_MILLIS = 100;
    private static final long LAST_RETRY_MILLIS = 5_000;

    private final ReconcilerServices services;
    private final DeviceId device;
    private final Map<Flow.Key, DesiredFlow> slots;

    final Tables tables;
    final Auditor auditor;

    private final Deque<DesiredFlow> queue = new ArrayDeque<>();
    private final Set<DesiredFlow> toRetry = new LinkedHashSet<>();

    private long retryMillis = FIRST_RETRY_MILLIS;
    private int inFlight;

    private boolean sendDue;
    private boolean prepared;
    private boolean closed;

    /** {@code inherit} leaves what the switch holds in place, until the auditor is told otherwise. */
    SwitchReconciler(
            ReconcilerServices services,
            DeviceId device,
            Pipeline pipeline,
            Map<Flow.Key, DesiredFlow> slots,
            boolean inherit,
            Consumer<DesiredFlow> onCounted) {

        this.services = services;
        this.device = device;
        this.slots = slots;
        tables = new Tables(
                services,
                device,
                pipeline,
                () -> slots.values().stream()
                        .filter(slot -> slot.wanted != null && RateLimit.of(slot.wanted) != null)
                        .forEach(this::changed));
        auditor = new Auditor(services, device, tables, slots.values(), inherit, this::changed, onCounted);
    }

    /** Starts to write, after sweeping away what was in the switch unless that is to be inherited. */
    void open() {
        boolean inherit = auditor.isInheriting();
        services.loop.offload(
                () -> {
                    Classifiers.clear(services.onos.netcfg(), device);
                    if (!inherit) {
                        Inventory.read(services.onos, device).removeAllBut(tables.pipeline::keeps);
                    }
                    return device;
                },
                swept -> {
                    if (swept.isEmpty()) {
                        later(LAST_RETRY_MILLIS, this::open);
                        return;
                    }
                    prepared = true;
                    later(0, this::send);
                    auditor.start();
                });
    }

    void close() {
        closed = true;
        auditor.stop();
        tables.close();
    }

    private void later(long delayMillis, Runnable task) {
        services.loop.schedule(delayMillis, () -> {
            if (!closed) {
                task.run();
            }
        });
    }

    void changed(DesiredFlow slot) {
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
    private void advance(DesiredFlow slot, Batch batch) {
        retireUnwanted(slot);
        Flow wanted = slot.wanted;
        if (slot.outgoing != null) {
            batch.changes.put(slot, slot.outgoing.toRule(tables.pipeline));
        } else if (wanted == null || (slot.active != null && slot.active.serves(wanted))) {
            slot.busy = false;
            slot.failed = false;
            if (wanted == null) {
                slots.remove(slot.key, slot);
            }
            slot.wake();
        } else {
            if (slot.incoming == null) {
                slot.incoming = new InstalledFlow(wanted, slot.nextLevel(services.firstLevel), tables);
            }
            install(slot, slot.incoming, batch);
        }
    }

    private static void retireUnwanted(DesiredFlow slot) {
        InstalledFlow incoming = slot.incoming;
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

    private void install(DesiredFlow slot, InstalledFlow incoming, Batch batch) {
        if (incoming.mustWait(succeeded -> resume(slot, succeeded))) {
            return;
        }
        if (slot.active != null && mustOverwrite(incoming, slot.active)) {
            if (incoming.puntBudget() == slot.active.puntBudget()) {
                slot.outgoing = incoming;
                slot.incoming = new InstalledFlow(incoming.flow, slot.active.level, tables);
            } else {
                // The two have different cookies, so ONOS would keep both. The old one makes room instead.
                slot.outgoing = slot.active;
                slot.active = null;
            }
            advance(slot, batch);
        } else {
            FlowRule rule = incoming.toRule(tables.pipeline);
            if (slot.active != null && slot.active.level == incoming.level) {
                // From here on ONOS knows only the new rule. The switch carries the old one's counters over.
                incoming.packets = slot.active.packets;
                incoming.bytes = slot.active.bytes;
                slot.active.release();
                slot.active = null;
            }
            tables.rules.put(new RuleKey(rule), slot);
            batch.changes.put(slot, rule);
        }
    }

    /** A full table has no room for the two rules of a swap, yet a receiver that has left must not be served for ever. */
    private static boolean mustOverwrite(InstalledFlow incoming, InstalledFlow active) {
        boolean groupIsFine = incoming.group == null || incoming.group.isProven();
        return incoming.refusals >= REFUSALS_BEFORE_OVERWRITING && incoming.level != active.level && groupIsFine;
    }

    private void resume(DesiredFlow slot, boolean succeeded) {
        if (closed) {
            return;
        }
        slot.busy = false;
        if (succeeded) {
            changed(slot);
            return;
        }
        services.counters.add(DataPlaneCounters.Count.FLOWS_FAILED);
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

    private void confirmed(DesiredFlow slot, FlowRule rule) {
        if (slot.outgoing != null) {
            services.counters.add(DataPlaneCounters.Count.FLOWS_REMOVED);
            tables.rules.remove(new RuleKey(rule));
            slot.outgoing.release();
            slot.outgoing = null;
        } else if (slot.incoming != null) {
            services.counters.add(DataPlaneCounters.Count.FLOWS_ADDED);
            slot.incoming.confirmedAfterAudit = auditor.latest();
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
        /** The rule is to go if the slot has an outgoing one, and else to come. */
        final Map<DesiredFlow, FlowRule> changes = new LinkedHashMap<>();

        void send() {
            if (changes.isEmpty()) {
                return;
            }
            FlowRuleOperations.Builder operations = FlowRuleOperations.builder();
            changes.forEach((slot, rule) -> {
                if (slot.outgoing == null) {
                    operations.add(rule);
                } else {
                    operations.remove(rule);
                }
            });
            inFlight++;
            later(BatchAnswer.TIMEOUT_MILLIS, () -> answered(null));
            services.onos
                    .flows()
                    .apply(operations.build(new BatchAnswer(refused -> later(0, () -> answered(refused)))));
        }

        /** Null, or a refusal of something that was not asked, leaves the whole batch in doubt. */
        void answered(@Nullable Set<FlowRule> refused) {
            if (changes.isEmpty()) {
                return;
            }
            inFlight--;
            Set<FlowRule> named = refused != null && wasAsked(refused) ? refused : null;
            changes.forEach((slot, rule) -> {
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

        private boolean wasAsked(Set<FlowRule> rules) {
            return rules.isEmpty() || new HashSet<>(changes.values()).containsAll(rules);
        }
    }
}
