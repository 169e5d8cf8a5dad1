package org.pimfabric.lab.bench;

import java.time.Instant;
import org.pimfabric.lab.DataStream;
import org.pimfabric.lab.Delivery;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Host;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Receiver;
import org.pimfabric.lab.os.Wait;

/** How much of a stream is lost when a protected link of its tree is cut. */
final class LinkCutBenchmark {
    private static final String GROUP = "232.4.0.1";

    private final Fabric fabric;
    private final DataStream stream;
    private final Receiver receiver;
    private int doubled;

    private LinkCutBenchmark(Lab lab) {
        fabric = lab.fabric("s1-s2-s3-s4-s1");
        Host camera = lab.host("camera", fabric.edge("field", "s1", "198.18.9.1/24"), "198.18.9.10/24");
        Host viewer = lab.host("viewer", fabric.edge("studio", "s2", "198.18.2.1/24"), "198.18.2.10/24");
        lab.start();
        stream = camera.streams(GROUP, DataStream.Shape.USUAL.withRate(1000));
        receiver = viewer.joins(camera, GROUP).awaitsSteady(stream);
    }

    /** It ends by killing the controller, so no other benchmark may follow it. */
    static void run(boolean full) {
        LabBenchmarks.inLab("link-cut", lab -> new LinkCutBenchmark(lab).measure(full ? 20 : 2));
    }

    private void measure(int cuts) {
        Samples running = Samples.of(1, cuts, this::cutOnce);
        awaitProtectedShortestPath();
        fabric.controller().kill();
        Samples killed = Samples.of(0, cuts, this::cutOnce);
        Table.heading("Stream lost when a link is cut, in a ring of four switches");
        Table.row("controller running", running, "ms");
        Table.row("controller killed", killed, "ms");
        Table.atMost("the worse median, in ms", Math.max(running.median(), killed.median()), 50);
        Table.note("packets doubled in all cuts: " + doubled);
    }

    private double cutOnce() {
        awaitProtectedShortestPath();
        int first = stream.sent();
        Instant start = Instant.now();
        fabric.cut("s1", "s2");
        receiver.awaitsSteady(stream);
        // Long enough to include the controller's move from the detour to a new tree.
        stream.next(400);
        int count = stream.sent() - first;
        double millisPerPacket = Samples.millis(start, Instant.now()) / count;
        Delivery got = receiver.got(stream.from(first, count));
        doubled += got.doubled().size();
        fabric.restore("s1", "s2");
        return got.lost().size() * millisPerPacket;
    }

    private void awaitProtectedShortestPath() {
        Wait.until(
                "the stream takes the protected link",
                () -> fabric.carries("s1", "s2", stream)
                        && (!fabric.controller().isRunning() || fabric.protects(stream)));
        receiver.awaitsSteady(stream);
    }
}
