package org.pimfabric.lab.bench;

import java.time.Instant;
import java.util.function.Consumer;
import java.util.function.Function;
import org.pimfabric.lab.Cluster;
import org.pimfabric.lab.Controller;
import org.pimfabric.lab.DataStream;
import org.pimfabric.lab.Delivery;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Frame;
import org.pimfabric.lab.Host;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Receiver;
import org.pimfabric.lab.os.Wait;

/** How much of a stream is lost when a spine dies or a link goes dark, and how soon a cluster serves joins again. */
final class FailoverBenchmark {
    private static final String GROUP = "232.4.0.1";

    private final Fabric fabric;
    private final Host camera;
    private final Host viewer;
    private int doubled;

    private FailoverBenchmark(Lab lab) {
        fabric = LeafSpine.in(lab);
        camera = lab.host("camera", fabric.edge("field", LeafSpine.LEAF_1, "198.18.9.1/24"), "198.18.9.10/24");
        viewer = lab.host("viewer", fabric.edge("studio", LeafSpine.LEAF_2, "198.18.2.1/24"), "198.18.2.10/24");
    }

    static void switchAndLink(Lab lab, boolean full) {
        FailoverBenchmark benchmark = new FailoverBenchmark(lab);
        lab.start();
        benchmark.measureLosses(full ? 3 : 1);
    }

    static void takeover(Lab lab, boolean full) {
        FailoverBenchmark benchmark = new FailoverBenchmark(lab);
        benchmark.measureTakeovers(lab.startOnCluster(), full ? 3 : 1);
    }

    private void measureLosses(int runs) {
        DataStream stream = camera.streams(GROUP, DataStream.Shape.USUAL.withRate(1000));
        Receiver receiver = viewer.joins(camera, GROUP).awaitsSteady(stream);
        Wait.until("the stream is protected", () -> fabric.protects(stream));
        String spine = fabric.pathOf(stream).get(1);
        Function<Consumer<Boolean>, Samples> lossesBy =
                fault -> Samples.of(0, runs, () -> millisLost(stream, receiver, spine, fault));
        Consumer<Boolean> death = dead -> fabric.setPowered(spine, !dead);
        Consumer<Boolean> oneWay = dark -> fabric.setDark(spine, LeafSpine.LEAF_2, dark);

        Table.heading("Stream lost when its spine loses power");
        Samples running = lossesBy.apply(death);
        Table.row("controller running", running, "ms");
        Samples stopped = lossesBy.apply(dead -> {
            fabric.controller().setPaused(dead);
            death.accept(dead);
        });
        Table.row("controller stopped", stopped, "ms");
        Table.atMost("the worst, in ms", Math.max(running.p99(), stopped.p99()), 50);

        Table.heading("Stream lost when a link carries nothing while its ports stay up");
        Samples single = lossesBy.apply(oneWay);
        Table.row("one way", single, "ms");
        Samples both = lossesBy.apply(oneWay.andThen(dark -> fabric.setDark(LeafSpine.LEAF_2, spine, dark)));
        Table.row("both ways", both, "ms");
        Table.atMost("the worst, in ms", Math.max(single.p99(), both.p99()), 1_000);
        Table.note("packets doubled in all of these: " + doubled);
    }

    /** From the fault until the stream is back on its spine, so that the moves away and back count too. */
    private double millisLost(DataStream stream, Receiver receiver, String spine, Consumer<Boolean> fault) {
        int first = stream.sent();
        Instant start = Instant.now();
        fault.accept(true);
        receiver.awaitsSteady(stream);
        stream.next(3_000);
        fault.accept(false);
        // A controller that has just been continued still shows the tree from before the fault.
        stream.next(3_000);
        Wait.until(
                "the stream is back on " + spine,
                () -> fabric.pathOf(stream).contains(spine) && fabric.protects(stream));
        stream.next(3_000);
        int count = stream.sent() - first;
        double millisPerPacket = Samples.millis(start, Instant.now()) / count;
        Delivery got = receiver.got(stream.from(first, count));
        doubled += got.doubled().size();
        return got.lost().size() * millisPerPacket;
    }

    private void measureTakeovers(Cluster cluster, int runs) {
        DataStream running = camera.streams(GROUP);
        Receiver watching = viewer.joins(camera, GROUP).awaitsSteady(running);
        int first = running.sent();
        Samples samples = new Samples();
        for (int run = 1; run <= runs; run++) {
            DataStream stream = camera.streams("232.4.1." + run);
            Machine.awaitIdle();
            Controller leader = cluster.leader();
            Instant killed = Instant.now();
            leader.kill();
            Receiver joining = viewer.joins(camera, stream.group()).awaits(stream);
            Frame arrival = viewer.lan().carried(stream.from(0, stream.sent())).get(0);
            samples.add(Samples.millis(killed, arrival.time()));
            joining.leaves();
            stream.stop();
            leader.restart(fabric.netcfg());
        }
        Table.heading("From the death of a cluster's leader to the first packet of a new join");
        Table.row("three nodes", samples, "ms");
        Table.atMost("the worst, in ms", samples.p99(), 5_000);
        Delivery got = watching.got(running.from(first, running.sent() - first));
        Table.atMost(
                "packets of a running stream lost or doubled",
                got.lost().size() + got.doubled().size(),
                0);
    }
}
