package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.pim.Register;

/** Two instances of the product, each with a fabric of its own. The camera is on the first, and the RP is the second. */
@InLab
class Ipv6IT {
    private static final String RP = "2001:db8:3::1";
    private static final int START = 150;

    private Fabric near;
    private Fabric far;
    private Edge lounge;
    private Edge idle;
    private Edge between;
    private Host camera;
    private Host viewer;
    private Host farViewer;

    @BeforeAll
    void build(Lab lab) {
        near = lab.fabric("s1-s2-s3-s1")
                .route("2001:db8:3::/64", "2001:db8:9::2")
                .rp(RP, "ff0e::/16");
        far = lab.fabric("s1-s2").route("2001:db8:1::/64", "2001:db8:9::1").rp(RP, "ff0e::/16");
        near.configure("{denseGroups: ['ff05::/16']}");
        far.configure("{denseGroups: ['ff05::/16']}");
        Edge stage = near.edge("stage", "s1", "198.18.1.1/24", "2001:db8:1::1/64");
        lounge = near.edge("lounge", "s2", "198.18.2.1/24", "2001:db8:2::1/64");
        idle = near.edge("idle", "s3", "2001:db8:4::1/64");
        between = near.edge("between", "s3", "2001:db8:9::1/64");
        far.edge(between, "s1", "2001:db8:9::2/64");
        camera = lab.host("camera", stage, "198.18.1.10/24", "2001:db8:1::10/64");
        viewer = lab.host("viewer", lounge, "198.18.2.10/24", "2001:db8:2::10/64");
        farViewer = lab.host("far", far.edge("studio", "s2", RP + "/64"), "2001:db8:3::10/64");
        lab.start();
        near.awaitConsole("pimfabric-neighbors", "between", "2001:db8:9::2");
        far.awaitConsole("pimfabric-neighbors", "between", "2001:db8:9::1");
    }

    @Test
    void sourceSpecificAnySourceAndEmbeddedRpStreamsArriveOnceBesideAnIpv4One() {
        List<String> groups = List.of("ff3e::8000:1", "ff0e::1:1", "ff7e:140:2001:db8:2::7", "232.1.5.1");
        List<Receiver> receivers =
                groups.stream().map(group -> joins(viewer, group)).toList();
        groups.forEach(group -> near.awaitConsole("pimfabric-groups", "lounge", group));

        List<DataStream> streams = groups.stream().map(camera::streams).toList();

        for (int each = 0; each < groups.size(); each++) {
            Packets start = streams.get(each).first(START);
            assertExactlyOnce(receivers.get(each), start).afterHops(1).fromMac(lounge.mac());
            assertThat(idle.sent(start)).isEmpty();
        }
        Wait.until(
                "the switches alone carry the SSM stream",
                () -> near.packetIns(streams.get(0).next(50)).isEmpty());
        streams.forEach(DataStream::stop);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ff0e::2:1", "ff7e:140:2001:db8:3::7"})
    void oneInstanceRegistersWithTheOtherAsRp(String group) {
        Receiver receiver = farViewer.joins(group);
        far.awaitConsole("pimfabric-groups", "studio", group);

        DataStream stream = camera.streams(group);

        assertExactlyOnce(receiver, stream.first(START));
        assertThat(between.sent(Register.class))
                .anyMatch(register -> register.group().toString().equals(group));
        Wait.until(
                "the Registers have stopped",
                () -> near.packetIns(stream.next(50)).isEmpty());
        assertExactlyOnce(receiver, stream.next(50)).afterHops(2);
        receiver.leaves();
        Trees.awaitSilence(between, stream);
        stream.stop();
    }

    @Test
    void aDenseStreamIsPrunedAndGraftedForAnMldv1Host(Lab lab) {
        DataStream stream = camera.streams("ff05::3:1");
        Wait.until(
                "the stream floods",
                () -> !between.sent(stream.first(stream.sent())).isEmpty());
        Trees.awaitSilence(between, stream);

        Host older = lab.host("older", farViewer.lan(), "2001:db8:3::11/64").speaksMld(1);
        Receiver receiver = older.joins("ff05::3:1").awaitsSteady(stream);

        assertExactlyOnce(receiver, stream.next(100)).afterHops(2);
        assertThat(between.lan().tshark("pim.type == 6 || pim.type == 7", "pim.type"))
                .contains("6", "7");
        stream.stop();
    }

    private Receiver joins(Host host, String group) {
        return group.startsWith("ff3e:") || group.startsWith("232.") ? host.joins(camera, group) : host.joins(group);
    }
}
