package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;

/** A provider that offers only IGMP, and viewers who change channels on two ports of one subnet. */
@InLab
class ProxyIT {
    private Fabric fabric;
    private Frr provider;
    private Edge uplink;
    private Edge lounge;
    private Edge kitchen;
    private Host headend;
    private Host viewer;
    private Host zapper;
    private Host cook;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2").configure("{dataPlane: {otherTraffic: 'normal'}}");
        uplink = fabric.edge("uplink", "s1", "198.18.1.1/24").configure("{proxy: true}");
        lounge = fabric.edge("lounge", "s2", "198.18.2.1/24")
                .configure("{membership: {immediateLeave: true, lastMemberQueryIntervalMs: 25000}}");
        kitchen = fabric.edge("kitchen", "s1", "198.18.2.1/24");
        Lan beyond = lab.lan("beyond");
        provider = lab.frr("provider")
                .on(uplink, "198.18.1.2/24")
                .on(beyond, "198.18.9.1/24")
                .rp("198.18.9.1", "239.0.0.0/8");
        headend = lab.host("headend", beyond, "198.18.9.10/24");
        viewer = lab.host("viewer", lounge, "198.18.2.10/24");
        zapper = lab.host("zapper", lounge, "198.18.2.11/24");
        cook = lab.host("cook", kitchen, "198.18.2.12/24");
        lab.start();
    }

    @ParameterizedTest
    @ValueSource(strings = {"232.1.1.1", "239.1.1.1"})
    void frrFeedsTheProxyAndStopsWhenTheViewerLeaves(String group) {
        DataStream stream = headend.streams(group);
        Receiver receiver =
                (group.startsWith("232") ? viewer.joins(headend, group) : viewer.joins(group)).awaitsSteady(stream);

        assertExactlyOnce(receiver, stream.next(50)).afterHops(2).fromMac(lounge.mac());
        assertThat(provider.neighbors(uplink)).isEmpty();

        receiver.leaves();
        Wait.until(
                "the provider stops",
                () -> uplink.lan().carried(stream.next(20)).isEmpty());
        stream.stop();
    }

    /** Queries would keep a channel for 50 s here, longer than any wait. */
    @Test
    void oneHostChangesChannelsAtOnceAndTheOtherLosesNothing() {
        DataStream news = headend.streams("232.1.2.1");
        DataStream sport = headend.streams("232.1.2.2");
        Receiver steady = viewer.joins(headend, news.group()).awaitsSteady(news);
        int first = news.sent() + 1;

        for (DataStream channel : List.of(news, sport, news, sport)) {
            zapper.joins(headend, channel.group()).awaits(channel).leaves();
        }

        Wait.until(
                "sport has ended",
                Duration.ofSeconds(30),
                () -> lounge.sent(sport.next(20)).isEmpty());
        assertExactlyOnce(steady, news.from(first, news.sent() - first));
        fabric.awaitConsole("pimfabric-groups", news.group(), viewer.address());
        news.stop();
        sport.stop();
    }

    @Test
    void unicastCrossesTheSwitchesByTheirOwnForwarding() {
        IpPacket unicast = UdpDatagram.of(DataStream.PORT, DataStream.PORT, new byte[8])
                .toPacket(Address.parse(viewer.address()), Address.parse(cook.address()), 8);

        Wait.until("the kitchen gets unicast", () -> {
            RawSender.put(lounge, Mac.parse(cook.mac()), unicast);
            return kitchen.lan().frames().stream()
                    .anyMatch(frame ->
                            frame.protocol() == Frame.UDP && frame.destination().equals(cook.address()));
        });
    }
}
