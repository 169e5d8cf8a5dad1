package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** What the OF-DPA pipeline puts into the switches, in a ring whose s3 is a plain switch. */
@InLab
@Ofdpa({"s1", "s2", "s4"})
class OfdpaIT {
    private static final String GROUP = "232.1.1.1";

    private Fabric fabric;
    private Edge studio;
    private Host singer;
    private Host viewer;
    private Host listener;
    private DataStream stream;
    private Receiver watching;
    private Receiver hearing;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2-s3-s4-s1");
        studio = fabric.vlan("studio", fabric.port("s2"), 20, "198.18.2.1/24", "2001:db8:2::1/64");
        Edge stage = fabric.edge("stage", "s1", "198.18.1.1/24", "2001:db8:1::1/64");
        singer = lab.host("singer", stage, "198.18.1.10/24", "2001:db8:1::10/64");
        viewer = lab.host("viewer", studio, "198.18.2.10/24", "2001:db8:2::10/64");
        listener = lab.host("listener", fabric.edge("lobby", "s4", "198.18.3.1/24"), "198.18.3.10/24");
        lab.start();
        stream = singer.streams(GROUP);
        watching = viewer.joins(singer, GROUP);
        hearing = listener.joins(singer, GROUP);
    }

    private void assertBothAreServed() {
        watching.awaitsSteady(stream);
        hearing.awaitsSteady(stream);
        Packets packets = stream.next(50);
        assertExactlyOnce(watching, packets).afterHops(1).fromMac(studio.mac());
        assertExactlyOnce(hearing, packets).afterHops(1);
    }

    @Test
    void streamsAreMatchedInTheAclTableAndRoutedByOfdpasOwnKindsOfGroup() {
        assertBothAreServed();

        assertThat(fabric.flowsFor(GROUP))
                .filteredOn(flow -> !flow.startsWith("s3 "))
                .isNotEmpty()
                .allMatch(flow -> flow.matches(".*table=60,.*in_port=.*nw_src=198.18.1.10.*write_actions\\(group:.*"));
        assertThat(fabric.at("s2").flows())
                .anyMatch(flow -> flow.matches(".*table=10,.*in_port=3,dl_vlan=20 .*"))
                .noneMatch(flow -> flow.contains("table=0,") && !flow.contains("priority=0 "));
        // The top four bits of an id are the type: 0 is an L2 interface, 5 an L3 interface and 6 L3 multicast.
        int l2Interface = 20 << 16 | 3;
        List<String> groups = fabric.at("s2").groups();
        assertThat(groups).contains("group_id=" + l2Interface + ",type=indirect,bucket=actions=output:3");
        assertThat(groups)
                .anyMatch(group -> idOf(group) >>> 28 == 5 && group.matches(".*dec_ttl.*group:" + l2Interface));
        assertThat(groups).anyMatch(group -> idOf(group) >>> 16 == (6 << 12 | 4094) && group.contains("type=all"));
    }

    private static long idOf(String group) {
        return Long.parseLong(group.substring("group_id=".length(), group.indexOf(',')));
    }

    @Test
    void theConsoleNamesEachSwitchsPipelineAndWhatItLacks() {
        fabric.awaitConsole("pimfabric-switches", "s1", "ofdpa", "fast-failover");
        fabric.awaitConsole("pimfabric-switches", "s3", "openflow", "-");
    }

    @Test
    void anIpv6StreamIsRoutedAndTheFabricAnswersNdp() {
        DataStream six = singer.streams("ff3e::8000:1");
        Receiver receiver = viewer.joins(singer, six.group()).awaitsSteady(six);
        singer.run("ip neighbour replace 2001:db8:1::1 dev eth0 use");

        assertExactlyOnce(receiver, six.next(50)).afterHops(1).fromMac(studio.mac());
        Wait.untilAsserted(
                () -> assertThat(singer.run("ip neighbour show 2001:db8:1::1")).contains("lladdr"));
        six.stop();
        receiver.leaves();
    }

    @Test
    void theTreeGoesRoundAFailedLinkThroughThePlainSwitch() {
        assertBothAreServed();

        fabric.cut("s1", "s2");
        try {
            assertBothAreServed();
            assertThat(fabric.flowsFor(GROUP)).anyMatch(flow -> flow.startsWith("s3 "));
        } finally {
            fabric.restore("s1", "s2");
        }
        Wait.untilAsserted(() -> assertThat(fabric.flowsFor(GROUP)).noneMatch(flow -> flow.startsWith("s3 ")));
    }

    @Test
    void aSwitchThatReturnsWithWrongBucketsIsRepaired() {
        assertBothAreServed();
        Switch root = fabric.at("s1");

        root.disconnected(() -> {
            root.groups().stream()
                    .filter(group -> group.contains("output:"))
                    .forEach(group ->
                            root.ofctl("mod-group", "group_id=" + idOf(group) + ",type=indirect,bucket=actions=drop"));
            Trees.awaitSilence(studio, stream);
        });

        assertBothAreServed();
    }

    @Test
    void deactivationLeavesOnlyTheDriversOwnEntries() {
        assertBothAreServed();

        fabric.controller().deactivateApp();
        try {
            Wait.untilAsserted(() -> {
                assertThat(fabric.flows()).noneMatch(flow -> flow.matches(".*(in_port|nw_dst|ipv6_dst)=.*"));
                assertThat(fabric.groups()).allMatch(group -> group.contains("CONTROLLER"));
                assertThat(fabric.switches()).noneMatch(each -> each.meters().contains("meter="));
            });
        } finally {
            fabric.controller().activateApp();
        }
        assertBothAreServed();
    }
}
