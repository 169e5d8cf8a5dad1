package org.pimfabric.onos.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.southbound.Loop;

class CheckpointTest implements Loop {
    private static final SourceGroup IPV4 = SourceGroup.of(Address.parse("192.0.2.9"), Address.parse("239.1.1.1"));
    private static final SourceGroup IPV6 = SourceGroup.of(Address.parse("2001:db8::9"), Address.parse("ff3e::1"));
    private static final Plan TREE = Plan.of(
            ForwardingEntry.of(
                    ForwardingEntry.Tree.SHARED, "core", List.of("a \"b\""), List.of("c"), true, List.of("d", "e")),
            List.of(Link.of(Port.of("of:01", 4_000_000_000L), Port.of("of:02", 2))));
    private static final Plan DROP = Plan.of(
            ForwardingEntry.of(ForwardingEntry.Tree.DENSE, null, List.of(), List.of(), false, List.of("d")), List.of());

    private final Deque<Runnable> tasks = new ArrayDeque<>();
    private final Map<Integer, String> stored = new HashMap<>();
    private final Checkpoint checkpoint = new Checkpoint(this, this::write);
    private int writes;
    private int failures;

    private void write(int shard, String json) {
        if (failures-- > 0) {
            throw new IllegalStateException("no quorum");
        }
        writes++;
        stored.compute(shard, (key, old) -> json);
    }

    private void runLoop() {
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
    }

    private Map<SourceGroup, Plan> whatTheNextRunFinds() {
        return new Checkpoint(this, this::write).load(stored);
    }

    @Test
    void theNextRunFindsEveryPlanAsItWas() {
        checkpoint.record(IPV4, TREE);
        checkpoint.record(IPV6, DROP);
        runLoop();

        assertThat(whatTheNextRunFinds()).isEqualTo(Map.of(IPV4, TREE, IPV6, DROP));
    }

    @Test
    void aBurstCostsAWriteForEachShardAndAChangeCostsOne() {
        for (int i = 0; i < 10_000; i++) {
            checkpoint.record(SourceGroup.of(IPV4.source(), Address.parse("232.1." + i / 256 + "." + i % 256)), TREE);
        }
        runLoop();
        assertThat(writes).isEqualTo(Checkpoint.SHARDS);

        checkpoint.record(IPV4, TREE);
        runLoop();
        checkpoint.record(IPV4, TREE);
        runLoop();
        assertThat(writes).isEqualTo(Checkpoint.SHARDS + 1);
    }

    @Test
    void aFailedWriteIsRepeatedAndAStreamThatEndsLeavesNothing() {
        failures = 2;
        checkpoint.record(IPV4, TREE);
        runLoop();
        assertThat(whatTheNextRunFinds()).containsOnlyKeys(IPV4);

        checkpoint.record(IPV4, null);
        checkpoint.finish();
        assertThat(stored).isEmpty();
    }

    @Test
    void aShardThatCannotBeReadCostsOnlyItsOwnStreams() {
        checkpoint.record(IPV4, TREE);
        runLoop();
        stored.put(-1, "{\"version\": 2, \"trees\": []}");
        stored.put(-2, "{\"version\": 1, \"trees\": [{\"tree\": \"BIDIR\"}]}");
        stored.put(-3, "{\"vers");

        assertThat(whatTheNextRunFinds()).containsOnlyKeys(IPV4);
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
    }

    @Override
    public void schedule(long delayMillis, Runnable task) {
        tasks.add(task);
    }

    @Override
    public <T> void offload(Callable<T> work, Consumer<Optional<T>> then) {
        try {
            T result = work.call();
            tasks.add(() -> then.accept(Optional.of(result)));
        } catch (Exception e) {
            tasks.add(() -> then.accept(Optional.empty()));
        }
    }
}
