package org.pimfabric.lab.bench;

import java.time.Duration;
import java.time.Instant;
import org.pimfabric.lab.DataStream;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Host;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.os.Wait;

/** Packets a second through the product's rules, and through a copy of them on switches that have no controller. */
final class ForwardingBenchmark {
    private static final String GROUP = "232.3.0.1";
    private static final Duration WINDOW = Duration.ofSeconds(1);

    private final Fabric fabric;
    private final Host camera;
    private final Host viewer;

    private ForwardingBenchmark(Lab lab, String name) {
        fabric = lab.fabric("s1-s2");
        camera = lab.host("camera", fabric.edge(name + "-in", "s1", "198.18.9.1/24"), JoinLoad.SOURCE + "/24");
        Edge left = fabric.edge(name + "-left", "s2", "198.18.2.1/24");
        Edge right = fabric.edge(name + "-right", "s2", "198.18.3.1/24");
        String join = "{staticJoins: [{source: '%s', group: '%s'}]}".formatted(JoinLoad.SOURCE, GROUP);
        left.configure(join);
        viewer = lab.host("viewer", right.configure(join), "198.18.3.10/24");
    }

    static void run(Lab lab, boolean full) {
        lab.capturesOnly("not udp");
        ForwardingBenchmark product = new ForwardingBenchmark(lab, "product");
        lab.start();
        DataStream first = product.camera.streams(GROUP);
        Wait.until(
                "the switches forward the stream",
                () -> product.viewer.framesReceived() > 50
                        && product.fabric.packetIns(first.next(20)).isEmpty());
        first.stop();
        ForwardingBenchmark byHand = new ForwardingBenchmark(lab, "copy");
        product.fabric.switches().forEach(each -> byHand.fabric.at(each.name()).copyRulesOf(each));

        Samples ours = new Samples();
        Samples bare = new Samples();
        int punted = product.fabric.packetInCount();
        for (int run = 0; run < (full ? 9 : 1); run++) {
            ours.add(product.packetsPerSecond());
            bare.add(byHand.packetsPerSecond());
        }
        Table.heading("Forwarding one stream over two switches to two ports, the sender flat out");
        Table.row("PIM Fabric", ours, "packets/s");
        Table.row("the same rules from ovs-ofctl", bare, "packets/s");
        Table.atLeast("ratio", ours.median() / bare.median(), 0.95);
        Table.note("packet-ins meanwhile: " + (product.fabric.packetInCount() - punted));
    }

    private double packetsPerSecond() {
        DataStream stream = camera.streams(GROUP, DataStream.Shape.USUAL.withRate(DataStream.FLAT_OUT));
        stream.first(5_000);
        long before = viewer.framesReceived();
        Instant start = Instant.now();
        Machine.pause(WINDOW);
        long received = viewer.framesReceived() - before;
        double rate = 1000.0 * received / Samples.millis(start, Instant.now());
        stream.stop();
        return rate;
    }
}
