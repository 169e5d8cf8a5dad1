package org.pimfabric.onos.cluster;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.southbound.Loop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a copy of every stream's plan where the next run will find it. It trails the planner and never holds it up. The
 * streams are spread over shards, so that a change costs one small write. It belongs to the loop.
 */
final class Checkpoint {
    static final int SHARDS = 256;
    static final long DELAY_MILLIS = 100;

    /** A change in this many shards is a burst, whose rules are still being written. Storing it then would slow them. */
    private static final int BURST = SHARDS / 4;

    private static final long BURST_DELAY_MILLIS = 1_000;
    private static final Logger LOG = LoggerFactory.getLogger(Checkpoint.class);

    /** Under churn, writing rests this many times as long as it worked. */
    private static final int REST = 4;

    private static final long RETRY_MILLIS = 2_000;

    private final Loop loop;
    private final BiConsumer<Integer, @Nullable String> writer;
    private final Map<Integer, Map<SourceGroup, Plan>> shards = new HashMap<>();
    private final Set<Integer> changed = new HashSet<>();
    private Set<Integer> beingWritten = Set.of();
    private boolean writing;

    /** The writer may block. It gets a shard's text, or null for an empty one. */
    Checkpoint(Loop loop, BiConsumer<Integer, @Nullable String> writer) {
        this.loop = loop;
        this.writer = writer;
    }

    /** Starts from what the run before has stored, and returns its plans. Call it before the loop has the object. */
    Map<SourceGroup, Plan> load(Map<Integer, String> stored) {
        Map<SourceGroup, Plan> all = new HashMap<>();
        stored.forEach((shard, text) -> {
            try {
                PlanJson.read(text).forEach((stream, plan) -> {
                    all.put(stream, plan);
                    shard(shardOf(stream)).put(stream, plan);
                    if (shardOf(stream) != shard) {
                        changed.add(shard);
                        changed.add(shardOf(stream));
                    }
                });
            } catch (IOException | IllegalArgumentException e) {
                LOG.warn(
                        "Some stored trees cannot be read, and their streams must be learned again: {}",
                        e.getMessage());
                changed.add(shard);
            }
        });
        return all;
    }

    private static int shardOf(SourceGroup stream) {
        return Math.floorMod(stream.hashCode(), SHARDS);
    }

    private Map<SourceGroup, Plan> shard(int index) {
        return shards.computeIfAbsent(index, absent -> new HashMap<>());
    }

    void record(SourceGroup stream, @Nullable Plan plan) {
        int index = shardOf(stream);
        Plan old = plan == null ? shard(index).remove(stream) : shard(index).put(stream, plan);
        if (plan == null ? old != null : !plan.equals(old)) {
            changed.add(index);
        }
        writeAfter(DELAY_MILLIS);
    }

    private void writeAfter(long delayMillis) {
        if (!writing && !changed.isEmpty()) {
            writing = true;
            loop.schedule(
                    delayMillis, () -> loop.schedule(changed.size() < BURST ? 0 : BURST_DELAY_MILLIS, this::write));
        }
    }

    private void write() {
        Map<Integer, Map<SourceGroup, Plan>> copies = takeChanged();
        loop.offload(() -> store(copies), took -> {
            if (took.isEmpty()) {
                changed.addAll(beingWritten);
            }
            beingWritten = Set.of();
            writing = false;
            writeAfter(took.map(millis -> DELAY_MILLIS + REST * millis).orElse(RETRY_MILLIS));
        });
    }

    /** Writes what is still unwritten. It blocks; stop the loop first. */
    void finish() {
        changed.addAll(beingWritten);
        store(takeChanged());
    }

    private Map<Integer, Map<SourceGroup, Plan>> takeChanged() {
        Map<Integer, Map<SourceGroup, Plan>> copies = new HashMap<>();
        changed.forEach(index -> copies.put(index, new HashMap<>(shard(index))));
        beingWritten = Set.copyOf(changed);
        changed.clear();
        return copies;
    }

    private long store(Map<Integer, Map<SourceGroup, Plan>> copies) {
        long start = System.nanoTime();
        copies.forEach((index, plans) -> writer.accept(index, plans.isEmpty() ? null : PlanJson.write(plans)));
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
    }
}
