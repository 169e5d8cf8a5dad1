package org.pimfabric.southbound.reconcile;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.southbound.DataPlaneCounters;

/**
 * Reads one switch back, for its counters and for what has gone astray. ONOS keeps the switch in step with its stores.
 * This keeps the stores in step with the slots.
 */
final class Auditor {
    static final long PERIOD_MILLIS = 10_000;

    private final ReconcilerServices services;
    private final DeviceId device;
    private final Tables tables;
    private final Collection<DesiredFlow> slots;
    private final Consumer<DesiredFlow> onMissing;
    private final Consumer<DesiredFlow> onCounted;
    private final FlowAudit flowAudit = new FlowAudit();
    private int audits;
    private boolean stopped;

    /** Whether an earlier run's rules are still to be left alone. */
    private boolean inheriting;

    /** Whether the switch's counters have come as events since the last audit, as they do only on its master. */
    private boolean polledHere;

    /** {@code onMissing} gets each slot whose rule is no longer in ONOS's store. */
    Auditor(
            ReconcilerServices services,
            DeviceId device,
            Tables tables,
            Collection<DesiredFlow> slots,
            boolean inherit,
            Consumer<DesiredFlow> onMissing,
            Consumer<DesiredFlow> onCounted) {
        this.services = services;
        this.device = device;
        this.tables = tables;
        this.slots = slots;
        this.onMissing = onMissing;
        this.onCounted = onCounted;
        inheriting = inherit;
    }

    boolean isInheriting() {
        return inheriting;
    }

    /** The number of the audit that has last begun. */
    int latest() {
        return audits;
    }

    void start() {
        services.loop.schedule(PERIOD_MILLIS, () -> {
            if (!stopped) {
                audit(false, this::start);
            }
        });
    }

    void stop() {
        stopped = true;
    }

    /** Removes the earlier run's rules, now that this run's stand beside them. */
    void endInheritance() {
        if (inheriting) {
            inheriting = false;
            audit(true, () -> {});
        }
    }

    /** Takes in a poll of a rule's counters. */
    void polled(FlowEntry entry) {
        polledHere = true;
        count(entry, true);
    }

    private void count(FlowEntry entry, boolean knownFresh) {
        DesiredFlow slot = tables.rules.get(new RuleKey(entry));
        InstalledFlow active = slot == null ? null : slot.active;
        if (slot != null
                && active != null
                && active.isRule(entry)
                && (knownFresh || entry.lastSeen() != active.lastSeen)) {
            active.lastSeen = entry.lastSeen();
            slot.count(active, entry.packets(), entry.bytes());
            onCounted.accept(slot);
        }
    }

    private void audit(boolean removeAtOnce, Runnable then) {
        int audit = ++audits;
        services.loop.offload(() -> Inventory.read(services.onos, device), read -> {
            then.run();
            if (read.isEmpty() || stopped) {
                return;
            }
            Inventory found = read.get();
            if (!inheriting) {
                removeStrays(flowAudit.strays(found.flows, tables.rules.keySet(), removeAtOnce), removeAtOnce);
            }
            tables.audit(found, !inheriting);
            restoreMissing(found.flows.keySet(), audit);
            if (!polledHere) {
                found.flows.values().stream()
                        .filter(entry -> entry.state() == FlowEntry.FlowEntryState.ADDED)
                        .forEach(entry -> count(entry, false));
            }
            polledHere = false;
        });
    }

    private void restoreMissing(Set<RuleKey> found, int audit) {
        for (DesiredFlow slot : slots) {
            InstalledFlow active = slot.active;
            boolean steady = !slot.busy && slot.incoming == null && slot.outgoing == null;
            if (steady
                    && active != null
                    && active.confirmedAfterAudit < audit
                    && !found.contains(new RuleKey(active.toRule(tables.pipeline)))) {
                services.counters.add(DataPlaneCounters.Count.REPAIRS);
                slot.incoming = active;
                slot.active = null;
                onMissing.accept(slot);
            }
        }
    }

    private void removeStrays(List<FlowRule> strays, boolean expected) {
        if (!strays.isEmpty()) {
            strays.forEach(rule -> services.counters.add(
                    expected ? DataPlaneCounters.Count.FLOWS_REMOVED : DataPlaneCounters.Count.REPAIRS));
            services.onos.flows().removeFlowRules(strays.toArray(new FlowRule[0]));
        }
    }
}
