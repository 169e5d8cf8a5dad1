package org.pimfabric.lab.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Switch;

/** What the whole controller costs, and how it answers, as it fills with streams. The rows share one filling. */
final class ScaleBenchmark {
    static final List<String> ROWS =
            List.of("entries", "memory", "idle", "slowest-join", "install", "spread", "uplink-cuts", "restart");

    private static final int JOINS_TO_WARM_UP = 100;
    private static final int STREAMS_SAMPLED = 2_000;

    /** A number of streams, and the targets for it. */
    private record Size(int streams, double idleCores, double slowestJoinRatio) {}

    private final List<String> rows;
    private final boolean full;
    private final Size fewer;
    private final Size more;

    /** Long enough for a round of every periodic job: a Join/Prune period, and a sweep of the flow tables. */
    private final Duration round;

    private final Transit transit;
    private final JoinProbe probe;
    private final Traffic traffic;
    private final ControllerProcess controller;

    ScaleBenchmark(Lab lab, List<String> rows, boolean full) {
        this.rows = rows;
        this.full = full;
        fewer = new Size(full ? 10_000 : 300, 0.1, 3);
        more = new Size(10 * fewer.streams(), 0.3, 10);
        round = Duration.ofSeconds(full ? 60 : 3);
        transit = Transit.overTwoSpines(lab);
        probe = new JoinProbe(lab, transit.fabric, LeafSpine.LEAF_1, LeafSpine.LEAF_2, "198.18.8");
        traffic = new Traffic(transit);
        transit.start();
        controller = new ControllerProcess();
    }

    void run() {
        Samples emptyJoins = new Samples();
        if (rows.contains("slowest-join")) {
            Samples.of(full ? JOINS_TO_WARM_UP : 1, 0, probe::joinOnce);
            emptyJoins = joinsOverARound();
        }
        long emptyHeap = rows.contains("memory") ? controller.liveHeapBytes() : 0;

        Samples fewerInstalls = new Samples();
        if (rows.contains("install")) {
            fewerInstalls = Samples.of(full ? 3 : 0, full ? 3 : 1, () -> transit.installAndPrune(fewer.streams()));
        }
        if (rows.contains("idle") || rows.contains("slowest-join")) {
            transit.install(fewer.streams());
            atRest(fewer, emptyJoins);
            transit.prune(fewer.streams());
        }

        Samples moreInstalls = Samples.of(0, 1, () -> transit.install(more.streams()));
        if (rows.contains("install")) {
            Table.heading("From the first join until both leaves hold every flow");
            Table.row("%,d streams".formatted(fewer.streams()), fewerInstalls, "ms");
            Table.row("%,d streams".formatted(more.streams()), moreInstalls, "ms");
            Table.atMost("times as long", moreInstalls.median() / fewerInstalls.median(), 12);
        }
        atRest(more, emptyJoins);
        whenFull(emptyHeap);
        // The rows that follow must not inherit this controller's heap.
        transit.fabric.controller().kill();
    }

    private void whenFull(long emptyHeap) {
        if (rows.contains("entries")) {
            entries();
        }
        if (rows.contains("memory")) {
            memory(emptyHeap);
        }
        if (rows.contains("spread")) {
            spread();
        }
        if (rows.contains("uplink-cuts")) {
            new OutageBenchmark(transit, traffic, more.streams(), full).cutUplinks();
        }
        if (rows.contains("restart")) {
            new OutageBenchmark(transit, traffic, more.streams(), full).restart();
        }
    }

    private void atRest(Size size, Samples emptyJoins) {
        Machine.awaitIdle();
        if (rows.contains("idle")) {
            idle(size);
        }
        if (rows.contains("slowest-join")) {
            Samples joins = joinsOverARound();
            Table.heading("IGMP report to first packet, of a new stream among %,d".formatted(size.streams()));
            Table.row("among them", joins, "ms");
            Table.row("in the empty controller", emptyJoins, "ms");
            Table.atMost("times as long, the slowest", joins.max() / emptyJoins.max(), size.slowestJoinRatio());
        }
    }

    private void idle(Size size) {
        List<Integer> live = List.of(0, 1, 2, 3);
        // The compiler is still at work on polling during the first round.
        Traffic.Loss loss = traffic.lossDuring(live, () -> restForARound(size));
        double cores = controller.coresDuring(() -> restForARound(size));
        Table.title("The controller while nothing changes, with %,d streams".formatted(size.streams()));
        Table.atMost("cores used", cores, size.idleCores());
        Table.atMost("packets lost by a running stream", loss.packets(), 0);
        Table.note(loss.detail());
        Table.note("resident at most, so far: %.2f GB".formatted(controller.peakResidentBytes() / 1e9));
    }

    /** The neighbour repeats its joins, as it does every minute. */
    private void restForARound(Size size) {
        Instant end = Instant.now().plus(round);
        transit.load.refresh(size.streams());
        Machine.pauseUntil(end);
    }

    private Samples joinsOverARound() {
        return Samples.of(0, (int) round.toSeconds(), () -> {
            Instant next = Instant.now().plusSeconds(1);
            double millis = probe.joinOnce();
            Machine.pauseUntil(next);
            return millis;
        });
    }

    private void entries() {
        Table.title("Entries in the switches, with %,d streams".formatted(more.streams()));
        int most = 0;
        for (Switch each : transit.fabric.switches()) {
            int own = Transit.streamFlows(each);
            most = Math.max(most, own);
            Table.note("%s: %,d flows for single streams, %,d other flows, %d groups"
                    .formatted(
                            each.name(),
                            own,
                            each.flowCount("") - own,
                            each.groups().size()));
        }
        Table.atMost("flows for a stream in the fullest switch", (double) most / more.streams(), 1);
    }

    private void memory(long emptyHeap) {
        // ONOS's statistics keep the last readings of each rule.
        if (!rows.contains("idle")) {
            restForARound(more);
            restForARound(more);
        }
        long resident = controller.peakResidentBytes();
        long heap = controller.liveHeapBytes();
        Table.title("The controller's memory, with %,d streams".formatted(more.streams()));
        Table.note("live heap: %,.0f MB, and %,.0f MB when empty".formatted(heap / 1e6, emptyHeap / 1e6));
        Table.atMost("live heap for a stream, in KB", (heap - emptyHeap) / 1e3 / more.streams(), 7);
        Table.atMost("resident at most, in GB", resident / 1e9, 2.5);
    }

    private void spread() {
        List<Integer> sample = new Random(1)
                .ints(0, more.streams())
                .distinct()
                .limit(STREAMS_SAMPLED)
                .boxed()
                .toList();
        List<Long> packets = LeafSpine.packetsOverSpines(transit.fabric, () -> {
            int delivered = traffic.sample(sample, 1);
            Table.title("One packet on each of %,d of %,d streams".formatted(sample.size(), more.streams()));
            Table.note("delivered: %,d".formatted(delivered));
        });
        Table.note("sent on by each spine, with its link probes: " + packets);
        double all = packets.stream().mapToLong(Long::longValue).sum();
        Table.atMost("the busier spine's share, in %", 100 * Collections.max(packets) / all, 60);
    }
}
