package org.pimfabric.southbound.reconcile;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleOperationsContext;

/** Hears, on one of ONOS's threads, how a batch of flow changes for one switch went. */
final class BatchAnswer implements FlowRuleOperationsContext {
    /** ONOS may never answer: its own timeout is noticed only when another batch comes by. */
    static final long TIMEOUT_MILLIS = 10_000;

    private final Consumer<@Nullable Set<FlowRule>> listener;

    /** The listener gets the rules that were refused, or null if the batch failed and ONOS names none. */
    BatchAnswer(Consumer<@Nullable Set<FlowRule>> listener) {
        this.listener = listener;
    }

    /** Sends a batch. The listener hears of it once, on the loop, and gets null if no answer comes in time. */
    static void apply(
            ReconcilerServices services,
            FlowRuleOperations.Builder operations,
            Consumer<@Nullable Set<FlowRule>> listener) {
        AtomicBoolean told = new AtomicBoolean();
        Consumer<@Nullable Set<FlowRule>> once = refused -> {
            if (!told.getAndSet(true)) {
                listener.accept(refused);
            }
        };
        services.loop.schedule(TIMEOUT_MILLIS, () -> once.accept(null));
        services.onos
                .flows()
                .apply(operations.build(new BatchAnswer(refused -> services.loop.execute(() -> once.accept(refused)))));
    }

    @Override
    public void onSuccess(FlowRuleOperations operations) {
        listener.accept(Set.of());
    }

    @Override
    public void onError(FlowRuleOperations failed) {
        Set<FlowRule> refused = new HashSet<>();
        failed.stages().forEach(stage -> stage.forEach(operation -> refused.add(operation.rule())));
        listener.accept(refused.isEmpty() ? null : refused);
    }
}
