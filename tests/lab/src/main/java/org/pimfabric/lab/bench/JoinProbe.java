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

/** Times joins, from an IGMP report to the first packet, each of a new stream that is already at the ingress. */
final class JoinProbe {
    /** A packet every half millisecond is the resolution of the measurement. */
    private static final DataStream.Shape SHAPE = DataStream.Shape.USUAL.withRate(2000);

    private static final int PACKETS_TO_SETTLE = 100;

    final Edge field;
    final Edge studio;

    private final Fabric fabric;
    private final Host camera;
    private final Peer viewer;
    private final Map<String, CompletableFuture<Instant>> arrivals = new ConcurrentHashMap<>();
    private int groups;

    /** The source is host 10 of the /24 whose first three bytes are given. */
    JoinProbe(Lab lab, Fabric fabric, String ingress, String egress, String sourceSubnet) {
        this.fabric = fabric;
        field = fabric.edge("field", ingress, sourceSubnet + ".1/24");
        studio = fabric.edge("studio", egress, "198.18.3.1/24");
        camera = lab.host("camera", field, sourceSubnet + ".10/24");
        viewer = lab.peer("viewer", studio, "198.18.3.10/24");
        studio.lan().watch(frame -> {
            if (frame.protocol() == Frame.UDP) {
                arrival(frame.destination()).complete(frame.time());
            }
        });
    }

    /** Returns milliseconds. */
    double joinOnce() {
        groups++;
        String group = "232.8." + groups / 256 + "." + groups % 256;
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
