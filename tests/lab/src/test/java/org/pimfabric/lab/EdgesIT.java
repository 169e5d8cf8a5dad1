package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DataStream.Shape.USUAL;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;
import static org.pimfabric.lab.Trees.awaitSilence;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.lab.os.Wait;

/** Hosts on every kind of edge: untagged, tagged, two VLANs on one port, and ports that share a subnet. */
@InLab
class EdgesIT {
    private Fabric fabric;
    private Edge red;
    private Edge blue;
    private Edge east;
    private Edge west;
    private Edge north;
    private Host redHost;
    private Host blueHost;
    private Host eastHost;
    private Host westHost;
    private Host northHost;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2-s3").rp("198.18.3.1", "239.0.0.0/8");
        Port trunk = fabric.port("s1");
        red = fabric.vlan("red", trunk, 10, "198.18.1.1/24");
        blue = fabric.vlan("blue", trunk, 20, "198.18.2.1/24");
        west = fabric.edge("west", "s1", "198.18.3.1/24");
        north = fabric.edge("north", "s2", "198.18.3.1/24");
        east = fabric.edge("east", "s3", "198.18.3.1/24");
        redHost = lab.host("red", red, "198.18.1.10/24");
        blueHost = lab.host("blue", blue, "198.18.2.10/24");
        westHost = lab.host("west", west, "198.18.3.10/24");
        northHost = lab.host("north", north, "198.18.3.20/24");
        eastHost = lab.host("east", east, "198.18.3.30/24");
        lab.start();
    }

    @Test
    void aTaggedSourceReachesAnotherVlanOnItsOwnPortAndAnUntaggedEdge() {
        DataStream stream = redHost.streams("232.1.1.1");
        Receiver samePort = blueHost.joins(redHost, "232.1.1.1").awaits(stream);
        Receiver untagged = eastHost.joins(redHost, "232.1.1.1").awaitsSteady(stream);

        Packets packets = stream.next(50);

        assertExactlyOnce(samePort, packets).afterHops(1).fromMac(blue.mac());
        assertExactlyOnce(untagged, packets).afterHops(1).fromMac(east.mac());
        assertThat(red.sent(packets)).isEmpty();
        stream.stop();
    }

    @Test
    void fullSizePacketsFromAnUntaggedSourceReachTwoVlansOnOnePort() {
        DataStream stream = eastHost.streams("232.1.1.2", USUAL.withSize(1472));
        Receiver onRed = redHost.joins(eastHost, "232.1.1.2").awaits(stream);
        Receiver onBlue = blueHost.joins(eastHost, "232.1.1.2").awaitsSteady(stream);

        Packets packets = stream.next(50);

        assertExactlyOnce(onRed, packets).afterHops(1).fromMac(red.mac());
        assertExactlyOnce(onBlue, packets).afterHops(1).fromMac(blue.mac());
        stream.stop();
    }

    @Test
    void withinASubnetPacketsArriveUnchangedAndOnlyAtMembersPorts() {
        DataStream stream = westHost.streams("232.1.1.3");
        Receiver routed = redHost.joins(westHost, "232.1.1.3").awaits(stream);
        Receiver bridged = eastHost.joins(westHost, "232.1.1.3").awaitsSteady(stream);

        Packets packets = stream.next(50);

        assertExactlyOnce(bridged, packets).afterHops(0).fromMac(westHost.mac());
        assertExactlyOnce(routed, packets).afterHops(1).fromMac(red.mac());
        assertThat(north.sent(packets)).isEmpty();
        assertThat(west.sent(packets)).isEmpty();
        stream.stop();
    }

    @ParameterizedTest
    @ValueSource(strings = {"232.1.1.4", "239.1.1.4"})
    void ttlOneCrossesTheSubnetButNotTheRouter(String group) {
        Receiver beyond = blueHost.joins(eastHost, group);
        DataStream stream = eastHost.streams(group, USUAL.withTtl(1));
        Receiver within = northHost.joins(eastHost, group).awaitsSteady(stream);

        Packets packets = stream.next(50);

        assertExactlyOnce(within, packets).afterHops(0).fromMac(eastHost.mac());
        assertThat(beyond.received(stream)).isZero();
        assertThat(blue.sent(packets)).isEmpty();
        assertThat(fabric.packetIns(packets)).isEmpty();
        stream.stop();
    }

    @Test
    void streamsWithTheSameTreeShareTheirOpenFlowGroups() {
        List<DataStream> streams = new ArrayList<>();
        List<Receiver> receivers = new ArrayList<>();
        for (int i = 1; i <= 8; i++) {
            streams.add(northHost.streams("232.2.2." + i, USUAL.withRate(20)));
            receivers.add(redHost.joins(northHost, "232.2.2." + i));
            receivers.add(blueHost.joins(northHost, "232.2.2." + i));
        }
        for (int i = 0; i < receivers.size(); i++) {
            receivers.get(i).awaits(streams.get(i / 2));
        }

        List<String> actions = fabric.at("s1").flows().stream()
                .filter(flow -> flow.contains("nw_dst=232.2.2."))
                .map(flow -> flow.substring(flow.indexOf("group:")))
                .toList();

        assertThat(actions).hasSize(8).containsOnly(actions.get(0));
        String group = actions.get(0).replaceAll(".*group:([0-9]+).*", "s1 group_id=$1,type=all,");
        assertThat(fabric.groups()).anyMatch(line -> line.startsWith(group));
        streams.forEach(DataStream::stop);
        receivers.forEach(Receiver::leaves);
        Wait.untilAsserted(() -> assertThat(fabric.flows())
                .noneMatch(flow -> flow.contains("nw_dst=232.2.2.") && flow.contains("group:")));
    }

    @Test
    void anIgmpV2HostJoinsAndLeaves() {
        DataStream stream = redHost.streams("239.1.1.5");
        Receiver receiver = westHost.speaksIgmp(2).joins("239.1.1.5").awaitsSteady(stream);
        assertExactlyOnce(receiver, stream.next(50)).afterHops(1);

        receiver.leaves();

        awaitSilence(west, stream);
        westHost.speaksIgmp(0);
        stream.stop();
    }

    @Test
    void aHostThatBlocksOneSourceStillGetsTheOther() {
        DataStream wanted = redHost.streams("239.1.1.6");
        DataStream unwanted = blueHost.streams("239.1.1.6");
        Receiver receiver = eastHost.joins("239.1.1.6").awaits(wanted).awaits(unwanted);

        receiver.blocks(blueHost.address());

        awaitSilence(east, unwanted);
        assertExactlyOnce(receiver, wanted.next(50));
        wanted.stop();
        unwanted.stop();
    }

    @Test
    void theFabricAnswersArpForItsAddressOnATaggedEdge() {
        blueHost.run("ip neighbour replace " + blue.address() + " dev eth0 use");

        Wait.untilAsserted(() ->
                assertThat(blueHost.run("ip neighbour show " + blue.address())).contains(blue.mac()));
    }
}
