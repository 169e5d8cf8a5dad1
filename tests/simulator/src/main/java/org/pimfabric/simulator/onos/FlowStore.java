package org.pimfabric.simulator.onos;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowEntry.FlowEntryState;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperation;
import org.pimfabric.southbound.pipeline.Cookies;

/** ONOS's flows for one switch: it sends batches, and its polls put the switch back in step with the store. */
final class FlowStore {
    /** Somewhat more than the reconciler waits for. */
    private static final long LATEST_ANSWER = 12_000;

    /** ONOS keeps two rules in one place if their cookies differ. */
    private record Key(long cookie, Place place) {
        static Key of(FlowRule rule) {
            return new Key(rule.id().value(), Place.of(rule));
        }
    }

    /** A stored rule whose time of the last poll does not come from the system's clock. */
    private static final class Stored extends DefaultFlowEntry {
        final Key key;
        long readings;

        Stored(FlowRule rule) {
            super(rule);
            key = Key.of(rule);
        }

        @Override
        public long lastSeen() {
            return readings;
        }
    }

    private record Reading(Stored rule, long packets, long bytes) {}

    private final Conditions conditions;
    private final Connection connection;
    private final SwitchTables tables;
    private final PollListener listener;
    private final Map<Key, Stored> stored = new LinkedHashMap<>();
    private List<Stored> counted = List.of();

    /** The version of the tables when a poll last had nothing to do. Most polls are spared the comparison. */
    private int polledInStepAt = -1;

    FlowStore(Conditions conditions, Connection connection, SwitchTables tables, PollListener listener) {
        this.conditions = conditions;
        this.connection = connection;
        this.tables = tables;
        this.listener = listener;
    }

    Collection<? extends FlowEntry> entries() {
        return stored.values();
    }

    /** The changes land in any order, also among those of other batches, and a barrier follows them. */
    void apply(Collection<FlowRuleOperation> batch, Consumer<List<FlowRule>> answer) {
        if (connection.isKnownBroken()) {
            answer.accept(batch.stream().map(FlowRuleOperation::rule).toList());
            return;
        }
        polledInStepAt = -1;
        List<FlowRule> refused = new ArrayList<>();
        long last = 0;
        for (FlowRuleOperation change : batch) {
            long delay = conditions.random().nextLong(conditions.longestWrite() + 1);
            last = Math.max(last, delay);
            if (change.type() == FlowRuleOperation.Type.REMOVE) {
                remove(change.rule(), delay);
            } else {
                Stored rule = new Stored(change.rule());
                stored.put(rule.key, rule);
                connection.send(delay, () -> offer(rule, refused::add));
            }
        }
        connection.send(last, () -> {
            if (!conditions.fault().getAsBoolean()) {
                answer.accept(refused);
            } else if (conditions.random().nextBoolean()) {
                connection.send(conditions.random().nextLong(LATEST_ANSWER), () -> answer.accept(refused));
            }
        });
    }

    /** A rule that is not in the store is not removed from the switch. */
    private void remove(FlowRule unwanted, long delay) {
        Stored rule = stored.get(Key.of(unwanted));
        if (rule != null) {
            rule.setState(FlowEntryState.PENDING_REMOVE);
            connection.send(delay, () -> {
                tables.remove(rule.key.place());
                stored.computeIfPresent(
                        rule.key, (key, now) -> now.state() == FlowEntryState.PENDING_REMOVE ? null : now);
            });
        }
    }

    private void offer(Stored rule, Consumer<FlowRule> onRefusal) {
        if (tables.hasGroupsOf(rule.treatment()) && !conditions.fault().getAsBoolean()) {
            tables.add(rule.key.place(), rule);
        } else {
            onRefusal.accept(rule);
        }
    }

    boolean isInStep() {
        if (polledInStepAt == tables.version()) {
            return true;
        }
        int wanted = 0;
        for (Stored rule : stored.values()) {
            if (rule.state() != FlowEntryState.PENDING_REMOVE) {
                wanted++;
                if (!isInSwitch(rule)) {
                    return false;
                }
            }
        }
        return wanted == tables.rules.size();
    }

    @SuppressWarnings("ReferenceEquality") // Only a short cut.
    private boolean isInSwitch(Stored rule) {
        SwitchTables.Rule found = tables.rules.get(rule.key.place());
        return found != null && (found.flow() == rule || found.flow().exactMatch(rule));
    }

    /** Deletes what the store lacks or has otherwise, and adds again what the switch lacks. */
    void poll() {
        if (polledInStepAt == tables.version()) {
            return;
        }
        stored.values().removeIf(rule -> rule.state() == FlowEntryState.PENDING_REMOVE);
        Set<Place> strays = new LinkedHashSet<>(tables.rules.keySet());
        List<Stored> missing = new ArrayList<>();
        for (Stored rule : stored.values()) {
            if (isInSwitch(rule)) {
                strays.remove(rule.key.place());
                rule.setState(FlowEntryState.ADDED);
            } else {
                missing.add(rule);
            }
        }
        strays.forEach(tables::remove);
        for (Stored rule : missing) {
            offer(rule, refused -> {});
            if (rule.state() == FlowEntryState.ADDED) {
                listener.missing(rule);
            }
        }
        counted = stored.values().stream().filter(Cookies::isCounted).toList();
        polledInStepAt = missing.isEmpty() ? tables.version() : -1;
    }

    /** Reads the counters of the rules that the last poll found. They reach the store and the app late. */
    void readCounters() {
        List<Reading> readings = new ArrayList<>();
        for (Stored rule : counted) {
            SwitchTables.Rule found = tables.rules.get(rule.key.place());
            if (found != null && rule.state() == FlowEntryState.ADDED) {
                readings.add(new Reading(rule, found.packets, found.bytes));
            }
        }
        if (!readings.isEmpty()) {
            connection.send(
                    conditions.random().nextLong(conditions.counterPeriod()),
                    () -> conditions.controller().execute(() -> readings.forEach(this::take)));
        }
    }

    private void take(Reading reading) {
        Stored rule = reading.rule();
        if (rule.state() == FlowEntryState.ADDED) {
            rule.setPackets(reading.packets());
            rule.setBytes(reading.bytes());
            rule.readings++;
            listener.polled(rule);
        }
    }
}
