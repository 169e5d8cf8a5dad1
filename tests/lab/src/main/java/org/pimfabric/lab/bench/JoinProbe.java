package org.pimfabric.lab.bench;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.pimfabric.lab.DataStream;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Frame;
import org.pimfabric.lab.Host;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Peer;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;

/** From an IGMP report to the first packet, over three switches, of a stream that is already at the ingress. */
final class LatencyBenchmark {
    /** A packet every half millisecond is the resolution of the measurement. */
    private static final DataStream.Shape SHAPE = DataStream.Shape.USUAL.withRate(2000);

    private static final int PACKETS_TO_SETTLE = 100;

    private final Lab lab;
    private final Fabric fabric;
    private final Edge field;
    private final Edge studio;
    private final Host camera;
    private final Peer viewer;
    private final Map<String, CompletableFuture<Instant>> arrivals = new ConcurrentHashMap<>();
    private int groups;

    LatencyBenchmark(Lab lab) {
        this.lab = lab;
        fabric = lab.fabric("s1-s2-s3");
        field = fabric.edge("field", "s1", "198.18.9.1/24");
        studio = fabric.edge("studio", "s3", "198.18.2.1/24");
        camera = lab.host("camera", field, JoinLoad.SOURCE + "/24");
        viewer = lab.peer("viewer", studio, "198.18.2.10/24");
        studio.lan().watch(frame -> {
            if (frame.protocol() == Frame.UDP) {
                arrival(frame.destination()).complete(frame.time());
            }
        });
    }

    void run(boolean full) {
        lab.start();
        Samples ours = measure(full);
        Samples bare = Baseline.insteadOfTheApp(lab, fabric, baseline -> {
            baseline.start(Map.of("hops", Baseline.hops(fabric, field, studio)));
            return measure(full);
        });
        Table.heading("IGMP report to first packet, three switches");
        Table.row("PIM Fabric", ours, "ms");
        Table.row("minimal ONOS packet processor", bare, "ms");
        Table.atMost("times as long, median", ours.median() / bare.median(), 1.5);
        Table.atMost("times as long, p99", ours.p99() / bare.p99(), 3);
    }

    private Samples measure(boolean full) {
        return Samples.of(full ? 100 : 5, full ? 200 : 10, this::joinOnce);
    }

    private double joinOnce() {
        groups++;
        String group = "232.2." + groups / 256 + "." + groups % 256;
        GroupRecord join =
                GroupRecord.of(RecordType.ALLOW, Address.parse(group), List.of(Address.parse(camera.address())));
        IpPacket report = MembershipCodec.encode(Report.of(List.of(join)), Address.parse(viewer.address()));
        DataStream stream = camera.streams(group, SHAPE);
        Wait.until("the ingress switch drops " + stream, () -> {
            int punted = fabric.packetInCount();
            stream.next(PACKETS_TO_SETTLE);
            return fabric.packetInCount() == punted;
        });
        Instant reported = Instant.now();
        viewer.sends(report);
        Instant arrived = Io.get(() -> arrival(group).get(Wait.LIMIT.toSeconds(), TimeUnit.SECONDS));
        stream.stop();
        return Samples.millis(reported, arrived);
    }

    private CompletableFuture<Instant> arrival(String group) {
        return arrivals.computeIfAbsent(group, key -> new CompletableFuture<>());
    }
}
