package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.pim.Assert;

/**
 * The fabric and FRR both forward one stream onto a shared LAN: one for a member, as DR, and the other for a third
 * router that joins it. Both are on the source's LAN, so the higher address wins (RFC 7761 4.6.3).
 */
@InLab
class AssertIT {
    private Fabric fabric;
    private Edge ours;
    private Edge theirs;
    private Frr frr;
    private Host camera;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2");
        Edge field = fabric.edge("field", "s1", "198.18.9.1/24");
        ours = fabric.edge("ours", "s2", "198.18.1.200/24");
        theirs = fabric.edge("theirs", "s2", "198.18.2.1/24");
        frr = lab.frr("frr")
                .on(field, "198.18.9.2/24")
                .on(ours, "198.18.1.2/24")
                .on(theirs, "198.18.2.200/24");
        camera = lab.host("camera", field, "198.18.9.10/24");
        lab.start();
        Wait.until("FRR knows the fabric", () -> {
            String neighbors = frr.vtysh("show ip pim neighbor");
            return neighbors.contains(ours.address() + " ") && neighbors.contains(theirs.address() + " ");
        });
    }

    @Test
    void theFabricWinsAndFrrFallsSilent(Lab lab) {
        DataStream stream = camera.streams("232.1.1.1");
        Receiver receiver = lab.host("member", ours, "198.18.1.10/24").joins(camera, "232.1.1.1");
        receiver.awaits(stream);

        lab.peer("third", ours, "198.18.1.3/24").saysHello().joins(camera.address(), "232.1.1.1", "198.18.1.2");

        Wait.untilAsserted(() -> assertThat(frr.vtysh("show ip pim assert"))
                .containsPattern("ours .* 232.1.1.1 +LOSER +" + ours.address()));
        assertThat(ours.sent(Assert.class)).isNotEmpty();
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(100)).fromMac(ours.mac());
        stream.stop();
    }

    @Test
    void theFabricLosesAndFallsSilent(Lab lab) {
        DataStream stream = camera.streams("232.1.1.2");
        Receiver receiver = lab.host("member", theirs, "198.18.2.10/24").joins(camera, "232.1.1.2");
        receiver.awaits(stream);

        lab.peer("third", theirs, "198.18.2.3/24").saysHello().joins(camera.address(), "232.1.1.2", theirs.address());

        Wait.untilAsserted(
                () -> assertThat(frr.vtysh("show ip pim assert")).containsPattern("theirs .* 232.1.1.2 +WINNER"));
        assertThat(stream.first(stream.sent()).nativeIn(theirs.sent()))
                .as("what the fabric forwarded before it lost")
                .isNotEmpty();
        receiver.awaitsSteady(stream);
        Packets packets = stream.next(100);
        assertExactlyOnce(receiver, packets).fromMac(frr.mac(theirs));
        assertThat(fabric.packetIns(packets)).isEmpty();
        stream.stop();
    }
}
