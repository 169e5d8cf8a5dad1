package org.pimfabric.lab.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Frame;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.RecordType;

/** Receivers on many ports change channels. Each asks for a stream that its port lacks, so each change alters a tree. */
final class ChannelBenchmark {
    private static final int PORTS = 20;
    private static final int AT_ONCE = 32;

    /** Only the awaited streams are sent, so that each can be sent this often. */
    private static final Duration GAP = Duration.ofMillis(1);

    /** The switches could not carry {@link #AT_ONCE} streams at that rate and still take their rules. */
    private static final Duration GAP_IN_A_CROWD = Duration.ofMillis(16);

    /** A stream on a port. */
    private record Wanted(int port, int stream) {}

    private final int streams;
    private final int receivers;
    private final Fabric fabric;
    private final Edge headEnd;
    private final List<Edge> ports = new ArrayList<>();

    /** The order in which each port's receivers come to the streams. */
    private final List<List<Integer>> lineUps = new ArrayList<>();

    private final Map<Wanted, Instant> awaited = new ConcurrentHashMap<>();
    private final Map<Wanted, Double> waits = new ConcurrentHashMap<>();
    private int changes;

    private ChannelBenchmark(Lab lab, boolean full) {
        streams = full ? 500 : 50;
        receivers = 2 * streams;
        fabric = LeafSpine.in(lab);
        headEnd = fabric.edge("head-end", LeafSpine.LEAF_1, "198.18.9.1/24");
        lab.host("source", headEnd, JoinLoad.SOURCE + "/24");
        Random random = new Random(1);
        for (int i = 0; i < PORTS; i++) {
            int port = i;
            String leaf = port % 2 == 0 ? LeafSpine.LEAF_1 : LeafSpine.LEAF_2;
            ports.add(fabric.edge("homes" + port, leaf, "198.19." + port + ".1/24"));
            ports.get(port).lan().watch(frame -> arrived(port, frame));
            lineUps.add(new ArrayList<>(IntStream.range(0, streams).boxed().toList()));
            Collections.shuffle(lineUps.get(port), random);
        }
    }

    static void run(Lab lab, boolean full) {
        ChannelBenchmark benchmark = new ChannelBenchmark(lab, full);
        lab.start();
        benchmark.measure(full);
    }

    private void measure(boolean full) {
        // The first round tunes the receivers in.
        Samples rates = Samples.of(full ? 2 : 1, full ? 3 : 1, () -> {
            Machine.awaitIdle();
            Instant start = Instant.now();
            everyReceiverChanges(AT_ONCE, GAP_IN_A_CROWD);
            return 1000 * receivers / Samples.millis(start, Instant.now());
        });
        Samples crowded = takeWaits();
        Machine.awaitIdle();
        everyReceiverChanges(1, GAP);
        Samples alone = takeWaits();

        Table.heading(
                "%,d receivers on %d ports change channels among %d streams".formatted(receivers, PORTS, streams));
        Table.row("to first packet, one at a time", alone, "ms");
        Table.row("to first packet, %d at a time".formatted(AT_ONCE), crowded, "ms");
        Table.row("changes, %d at a time".formatted(AT_ONCE), rates, "joins/s");
        Table.atMost("ms to first packet, one at a time, p99", alone.p99(), 50);
        Table.atLeast("joins a second", rates.median(), 200);
        Table.note("held: " + Table.entries(fabric));
    }

    private Samples takeWaits() {
        Samples samples = new Samples();
        waits.values().forEach(samples::add);
        return samples;
    }

    private void everyReceiverChanges(int atOnce, Duration gap) {
        waits.clear();
        Iterator<Integer> next = IntStream.range(0, receivers).iterator();
        Map<Integer, Instant> lastSent = new HashMap<>();
        while (next.hasNext() || !awaited.isEmpty()) {
            while (next.hasNext() && awaited.size() < atOnce) {
                change(next.next());
            }
            Instant now = Instant.now();
            awaited.forEach((wanted, since) -> {
                if (now.isAfter(since.plus(Wait.LIMIT))) {
                    throw new IllegalStateException("a receiver never got its stream: " + wanted);
                }
                if (!now.isBefore(
                        lastSent.getOrDefault(wanted.stream(), Instant.EPOCH).plus(gap))) {
                    lastSent.put(wanted.stream(), now);
                    headEnd.lan().inject(Frames.data(new Frames.Mark(wanted.stream(), 0)));
                }
            });
            Machine.pause(GAP);
        }
    }

    /** One report joins the port's next stream and leaves the receiver's last. */
    private void change(int receiver) {
        int port = receiver % PORTS;
        int place = changes++ / PORTS;
        int perPort = receivers / PORTS;
        List<Integer> lineUp = lineUps.get(port);
        List<GroupRecord> records = new ArrayList<>(List.of(record(RecordType.ALLOW, lineUp.get(place))));
        if (place >= perPort) {
            records.add(record(RecordType.BLOCK, lineUp.get(place - perPort)));
        }
        byte[] report = Frames.report(Address.parse("198.19." + port + "." + (10 + receiver / PORTS)), records);
        awaited.put(new Wanted(port, lineUp.get(place)), Instant.now());
        ports.get(port).lan().inject(report);
    }

    private static GroupRecord record(RecordType type, int stream) {
        return GroupRecord.of(type, JoinLoad.group(stream), List.of(Address.parse(JoinLoad.SOURCE)));
    }

    private void arrived(int port, Frame frame) {
        if (frame.protocol() == Frame.UDP) {
            Wanted wanted = new Wanted(port, Frames.Mark.of(frame).stream());
            Instant since = awaited.get(wanted);
            if (since != null) {
                waits.put(wanted, Samples.millis(since, frame.time()));
                awaited.remove(wanted);
            }
        }
    }
}
