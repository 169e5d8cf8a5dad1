package org.pimfabric.southbound.reconcile;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.IndexTableId;
import org.pimfabric.southbound.DataPlaneCounters;

/**
 * Adds and then removes rules one batch at a time, so that the switch holds a working pipeline at every moment: a rule
 * comes after those that it leads to and those that it must not hide, and goes before them.
 */
final class OrderedWrites {
    private static final Comparator<FlowRule> OUTERMOST_FIRST = Comparator.comparingInt(
                    (FlowRule rule) -> ((IndexTableId) rule.table()).id())
            .thenComparingInt(FlowRule::priority);

    private final ReconcilerServices services;
    private final Deque<Runnable> steps = new ArrayDeque<>();
    private final Consumer<FlowRule> onNotAdded;
    private boolean cancelled;

    private OrderedWrites(ReconcilerServices services, Consumer<FlowRule> onNotAdded) {
        this.services = services;
        this.onNotAdded = onNotAdded;
    }

    /** A removal that fails is left to ONOS, which repeats it at its next poll, or to the next audit. */
    static OrderedWrites start(
            ReconcilerServices services,
            List<FlowRule> additions,
            List<FlowRule> removals,
            Consumer<FlowRule> onNotAdded,
            Runnable done) {
        OrderedWrites writes = new OrderedWrites(services, onNotAdded);
        batches(additions, OUTERMOST_FIRST.reversed())
                .forEach(batch -> writes.steps.add(() -> writes.send(batch, true)));
        writes.steps.add(() -> services.loop.schedule(Reconciler.SETTLE_MILLIS, writes::next));
        batches(removals, OUTERMOST_FIRST).forEach(batch -> writes.steps.add(() -> writes.send(batch, false)));
        writes.steps.add(done);
        writes.next();
        return writes;
    }

    void cancel() {
        cancelled = true;
    }

    /** The rules of one batch land in any order, so it holds only those of one table and priority. */
    private static List<List<FlowRule>> batches(List<FlowRule> rules, Comparator<FlowRule> order) {
        Map<FlowRule, List<FlowRule>> alike = new TreeMap<>(order);
        rules.forEach(
                rule -> alike.computeIfAbsent(rule, first -> new ArrayList<>()).add(rule));
        List<List<FlowRule>> batches = new ArrayList<>();
        alike.values().forEach(all -> batches.addAll(Lists.partition(all, FlowWriter.BATCH_SIZE)));
        return batches;
    }

    private void next() {
        if (!cancelled) {
            steps.remove().run();
        }
    }

    private void send(List<FlowRule> batch, boolean add) {
        FlowRuleOperations.Builder operations = FlowRuleOperations.builder();
        batch.forEach(add ? operations::add : operations::remove);
        BatchAnswer.apply(services, operations, refused -> {
            for (FlowRule rule : batch) {
                if (refused != null && (refused.isEmpty() || !refused.contains(rule))) {
                    services.counters.add(
                            add ? DataPlaneCounters.Count.FLOWS_ADDED : DataPlaneCounters.Count.FLOWS_REMOVED);
                } else if (add && !cancelled) {
                    onNotAdded.accept(rule);
                }
            }
            next();
        });
    }
}
