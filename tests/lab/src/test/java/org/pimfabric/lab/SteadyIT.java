package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** A network in which nothing changes costs the controller nothing, in either pipeline. */
@InLab
@Ofdpa("s1")
class SteadyIT {
    private static final String UPSTREAM = "198.18.3.2";
    private static final String JOINED = "232.1.1.1";
    private static final String REGISTERED = "239.1.1.1";

    @Test
    void periodicJoinsAndOnossPollsCauseNoFlowModAndAnEstablishedStreamNoPacketIn(Lab lab) {
        Fabric fabric = lab.fabric("s1-s2").rp(UPSTREAM, "239.0.0.0/8");
        Host singer = lab.host("singer", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        Host viewer = lab.host("viewer", fabric.edge("studio", "s1", "198.18.2.1/24"), "198.18.2.10/24");
        Edge core = fabric.edge("core", "s2", "198.18.3.1/24");
        Peer router = lab.peer("router", core, UPSTREAM + "/24");
        lab.start();
        router.saysHello().joins(singer.address(), JOINED, core.address());
        DataStream stream = singer.streams(JOINED);
        Receiver receiver = viewer.joins(singer, JOINED).awaitsSteady(stream);
        // The RP never stops the Registers, so this stream's rule both forwards and punts.
        viewer.joins(REGISTERED).awaitsSteady(singer.streams(REGISTERED));
        Wait.until(
                "ONOS's OF-DPA driver has written its last rule, which it does some seconds late",
                () -> fabric.at("s1").flows().stream().anyMatch(flow -> flow.matches(".*table=63,.* priority=0 .*")));
        awaitPoll(fabric);

        int changes = fabric.ruleChanges();
        int first = stream.sent();
        for (int poll = 0; poll < 2; poll++) {
            router.joins(singer.address(), JOINED, core.address());
            awaitPoll(fabric);
        }

        Packets packets = stream.from(first, stream.sent() - first);
        assertExactlyOnce(receiver, packets);
        Wait.untilAsserted(() -> assertThat(core.sent(packets)).hasSize(packets.count()));
        assertThat(fabric.packetIns(packets)).isEmpty();
        assertThat(fabric.ruleChanges()).isEqualTo(changes);
    }

    private static void awaitPoll(Fabric fabric) {
        long before = packetsCounted(fabric);
        Wait.until("ONOS has polled the stream's rule", () -> packetsCounted(fabric) > before);
    }

    private static long packetsCounted(Fabric fabric) {
        return fabric.controller()
                .get("/onos/pimfabric/v1/routes?group=" + JOINED)
                .at("/routes/0/packets")
                .asLong();
    }
}
