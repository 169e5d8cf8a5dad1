package org.pimfabric.lab.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.pimfabric.lab.Frame;
import org.pimfabric.lab.os.Io;

/** Real packets on some of a {@link Transit}'s streams, counted where they leave the fabric. */
final class Traffic {
    /** Between two packets, whichever streams they are of. */
    private static final Duration GAP = Duration.ofMillis(1);

    /** A packet that takes longer than this counts as lost. */
    private static final Duration LONGEST_TRIP = Duration.ofMillis(500);

    private static final int LIVE_PER_SPINE = 2;
    private static final int CANDIDATES = 32;
    private static final int PACKETS_TO_TELL_THE_SPINE = 100;
    private static final int GAPS_SHOWN = 8;

    /** What the stream that fared worst lost. */
    record Loss(int packets, double millis, String detail) {}

    private final Transit transit;
    private final Map<Integer, BitSet> arrived = new HashMap<>();
    private int doubled;

    Traffic(Transit transit) {
        this.transit = transit;
        transit.down.lan().watch(this::count);
    }

    private synchronized void count(Frame frame) {
        if (frame.protocol() == Frame.UDP) {
            Frames.Mark mark = Frames.Mark.of(frame);
            BitSet numbers = arrived.computeIfAbsent(mark.stream(), first -> new BitSet());
            doubled += numbers.get(mark.number()) ? 1 : 0;
            numbers.set(mark.number());
        }
    }

    /** Sends so many packets on each of the streams, and returns how many streams delivered any. */
    int sample(List<Integer> streams, int packets) {
        send(streams, packets, () -> false);
        return (int) streams.stream().filter(stream -> arrived(stream) > 0).count();
    }

    /** A few streams over each spine that carries any of the first streams. */
    List<Integer> streamsOverEachSpine() {
        List<List<Integer>> bySpine = LeafSpine.SPINES.stream()
                .<List<Integer>>map(spine -> new ArrayList<>())
                .toList();
        for (int stream = 0;
                stream < CANDIDATES && bySpine.stream().anyMatch(found -> found.size() < LIVE_PER_SPINE);
                stream++) {
            List<Integer> one = List.of(stream);
            List<Long> packets =
                    LeafSpine.packetsOverSpines(transit.fabric, () -> sample(one, PACKETS_TO_TELL_THE_SPINE));
            IntStream.range(0, packets.size())
                    .filter(spine -> packets.get(spine) >= PACKETS_TO_TELL_THE_SPINE)
                    .forEach(spine -> bySpine.get(spine).addAll(one));
        }
        if (bySpine.stream().anyMatch(List::isEmpty)) {
            Table.note("A SPINE CARRIES NONE OF THE FIRST %d STREAMS".formatted(CANDIDATES));
        }
        return bySpine.stream()
                .flatMap(found -> found.stream().limit(LIVE_PER_SPINE))
                .toList();
    }

    /** Keeps the streams flowing from before the work until after it. */
    Loss lossDuring(List<Integer> streams, Runnable work) {
        CompletableFuture<Void> done = CompletableFuture.runAsync(() -> {
            Machine.pause(LONGEST_TRIP);
            work.run();
        });
        int sent = Machine.withSwitchesFirst(() -> send(streams, Integer.MAX_VALUE, done::isDone));
        Io.get(done::get);
        return worstLoss(streams, sent);
    }

    private synchronized Loss worstLoss(List<Integer> streams, int sent) {
        int worst = Collections.min(streams, Comparator.comparing(this::arrived));
        BitSet got = arrived.getOrDefault(worst, new BitSet());
        double millisApart = streams.size() * (GAP.toNanos() / 1e6);
        List<String> gaps = new ArrayList<>();
        for (int from = got.nextClearBit(0); from < sent && gaps.size() < GAPS_SHOWN; ) {
            int to = got.nextSetBit(from) < 0 ? sent : got.nextSetBit(from);
            gaps.add("%d at %.1f s".formatted(to - from, from * millisApart / 1000));
            from = got.nextClearBit(to);
        }
        int lost = sent - got.cardinality();
        return new Loss(lost, lost * millisApart, "first gaps, in packets: " + gaps + "; packets doubled: " + doubled);
    }

    /** Sends on the streams in turn, and returns how many packets each was sent, once they have had time to arrive. */
    private int send(List<Integer> streams, int mostPackets, BooleanSupplier stop) {
        synchronized (this) {
            arrived.clear();
            doubled = 0;
        }
        long due = System.nanoTime();
        int number = 0;
        for (; number < mostPackets && !stop.getAsBoolean(); number++) {
            for (int stream : streams) {
                transit.up.lan().inject(Frames.data(new Frames.Mark(stream, number)));
                // The rate holds on average, but a long stall of the sender is not made up for in one burst.
                due = Math.max(due + GAP.toNanos(), System.nanoTime() - 10 * GAP.toNanos());
                LockSupport.parkNanos(due - System.nanoTime());
            }
        }
        Machine.pause(LONGEST_TRIP);
        return number;
    }

    private synchronized int arrived(int stream) {
        return arrived.getOrDefault(stream, new BitSet()).cardinality();
    }
}
