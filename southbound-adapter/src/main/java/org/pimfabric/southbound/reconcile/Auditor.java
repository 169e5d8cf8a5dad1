package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.packets.Refusal;
import org.pimfabric.southbound.pipeline.Cookies;

/**
 * Reads one switch's entries back from ONOS's stores, for what has gone astray. ONOS keeps the switch in step with its
 * stores, and this keeps the stores in step with the desired flows.
 */
final class Auditor {
    static final long PERIOD_MILLIS = 10_000;

    /** A large table is audited less often, so that audits take a fixed share of a processor. */
    private static final int RULES_PER_SECOND = 2_000;

    /** A poll that began before a rule was written may be judged this much later. */
    private static final long SLOWEST_POLL_MILLIS = 5_000;

    /** A reading, and how it differs from the rules that have been sent. It is made off the loop. */
    static final class Findings {
        final int number;
        final Inventory inventory;
        final List<RuleKey> missing = new ArrayList<>();
        final List<RuleKey> unknown = new ArrayList<>();
        final List<FlowEntry> counted = new ArrayList<>();

        /** By the master's clock, when the rule that has gone longest without a poll had its last. */
        long polledSince = Long.MAX_VALUE;

        private Findings(int number, Inventory inventory, Set<RuleKey> sent) {
            this.number = number;
            this.inventory = inventory;
            sent.stream().filter(rule -> !inventory.flows.containsKey(rule)).forEach(missing::add);
            inventory.flows.forEach((key, entry) -> {
                if (entry.state() == FlowEntry.FlowEntryState.ADDED) {
                    polledSince = Math.min(polledSince, entry.lastSeen());
                }
                if (!sent.contains(key)) {
                    unknown.add(key);
                } else if (Cookies.isCounted(entry) && entry.state() == FlowEntry.FlowEntryState.ADDED) {
                    counted.add(entry);
                }
            });
        }
    }

    private final ReconcilerServices services;
    private final DeviceId device;
    private final Tables tables;
    private final Consumer<DesiredFlow> onMissing;
    private final Consumer<DesiredFlow> onCounted;
    private Set<RuleKey> unknownBefore = Set.of();
    private int audits;

    /** Whether the switch's counters have come as events since the last audit, as they do only on its master. */
    private boolean polledHere;

    Auditor(
            ReconcilerServices services,
            DeviceId device,
            Tables tables,
            Consumer<DesiredFlow> onMissing,
            Consumer<DesiredFlow> onCounted) {
        this.services = services;
        this.device = device;
        this.tables = tables;
        this.onMissing = onMissing;
        this.onCounted = onCounted;
    }

    /** The number of the reading that has last begun. */
    int latest() {
        return audits;
    }

    long periodMillis() {
        return Math.max(PERIOD_MILLIS, 1_000L * tables.rules.size() / RULES_PER_SECOND);
    }

    /** {@code then} gets nothing if ONOS could not be read. */
    void read(Consumer<Optional<Findings>> then) {
        int number = ++audits;
        services.loop.offload(
                () -> new Findings(number, Inventory.read(services.onos, device), tables.rules.keySet()), then);
    }

    void repair(Findings found, boolean removeStrays) {
        if (removeStrays) {
            removeStrayFlows(found);
        }
        tables.audit(found.inventory, removeStrays);
        for (RuleKey rule : found.missing) {
            DesiredFlow flow = tables.rules.get(rule);
            if (flow != null && flow.active != null && flow.active.confirmedAfterAudit < found.number) {
                missing(rule.rule());
            }
        }
        if (!polledHere) {
            inTurns(found.counted, entry -> count(entry, false));
        }
        inTurns(List.copyOf(tables.unseen), flow -> lookFor(flow, found));
        polledHere = false;
    }

    /** A rule is a stray only if two audits running say so, as one may have seen it just before we removed it. */
    private void removeStrayFlows(Findings found) {
        Set<RuleKey> unknown = new HashSet<>(found.unknown);
        unknown.removeIf(tables.rules::containsKey);
        FlowRule[] strays = unknown.stream()
                .filter(unknownBefore::contains)
                .map(RuleKey::rule)
                .toArray(FlowRule[]::new);
        unknownBefore = unknown;
        if (strays.length > 0) {
            Arrays.stream(strays).forEach(rule -> services.counters.add(DataPlaneCounters.Count.REPAIRS));
            services.onos.flows().removeFlowRules(strays);
        }
    }

    /** Takes word that a confirmed rule is not there. One that is being changed anyway is left to that change. */
    void missing(FlowRule rule) {
        DesiredFlow flow = tables.rules.get(new RuleKey(rule));
        if (flow != null
                && flow.state != DesiredFlow.State.SENT
                && flow.incoming == null
                && flow.outgoing == null
                && flow.active != null
                && flow.active.isRule(rule)) {
            onMissing.accept(flow);
        }
    }

    /** Takes in a poll of a rule's counters. */
    void polled(FlowEntry entry) {
        polledHere |= Cookies.isCounted(entry);
        DesiredFlow flow = tables.rules.get(new RuleKey(entry));
        if (flow != null) {
            Stream.of(flow.active, flow.incoming)
                    .filter(rule -> rule != null && !rule.seen && rule.isRule(entry))
                    .forEach(rule -> seen(flow, rule));
            count(entry, true);
        }
    }

    /** ONOS marks a stored rule as added when a poll finds it just so, and writes it again when one does not. */
    private void lookFor(DesiredFlow flow, Findings found) {
        InstalledFlow active = flow.active;
        if (active == null || active.seen) {
            tables.unseen.remove(flow);
            return;
        }
        FlowEntry stored = found.inventory.flows.get(new RuleKey(active.toRule()));
        if (stored == null || active.confirmedAfterAudit >= found.number) {
            return;
        }
        Refusal refusal = tables.refusals.of(stored) == null ? null : active.refusalIn(tables.refusals);
        boolean pollsMissedIt = active.confirmedAfterAudit < found.number - 1
                && stored.lastSeen() < found.polledSince - SLOWEST_POLL_MILLIS;
        if (stored.state() == FlowEntry.FlowEntryState.ADDED) {
            seen(flow, active);
        } else if (refusal != null || pollsMissedIt) {
            active.absent = true;
            tables.refusals.mark(flow, refusal != null ? refusal.cause() : Refusals.NOT_HELD);
        }
    }

    private void seen(DesiredFlow flow, InstalledFlow rule) {
        boolean wasAbsent = rule.absent;
        rule.seen = true;
        rule.absent = false;
        if (rule.equals(flow.active)) {
            tables.unseen.remove(flow);
        }
        if (wasAbsent && flow.isConfirmed()) {
            tables.refusals.mark(flow, null);
            flow.announceConfirmation();
        }
    }

    /** Lets other work in between, since the list may have every rule of the switch. */
    private <T> void inTurns(List<T> all, Consumer<T> action) {
        int now = Math.min(all.size(), FlowWriter.BATCH_SIZE);
        all.subList(0, now).forEach(action);
        if (now < all.size()) {
            services.loop.execute(() -> inTurns(all.subList(now, all.size()), action));
        }
    }

    private void count(FlowEntry entry, boolean knownFresh) {
        DesiredFlow flow = tables.rules.get(new RuleKey(entry));
        InstalledFlow active = flow == null ? null : flow.active;
        if (flow != null
                && active != null
                && active.isRule(entry)
                && (knownFresh || entry.lastSeen() != active.lastSeen)) {
            active.lastSeen = entry.lastSeen();
            flow.count(active, entry.packets(), entry.bytes());
            onCounted.accept(flow);
        }
    }
}
