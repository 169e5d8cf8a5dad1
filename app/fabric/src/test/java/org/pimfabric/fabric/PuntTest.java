package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.frameOf;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pimfabric.fabric.PacketWalk.Trace;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.router.forwarding.SourceGroup;

/** What reaches the router and what is left to others: by the switch's rules, and by the reading of a packet-in. */
class PuntTest {
    private static final Mac OURS = Mac.parse("02:00:00:00:00:01");
    private static final Mac HOST = Mac.parse("02:ff:00:00:00:01");
    private static final Address HOST4 = Address.parse("198.18.1.9");
    private static final Address HOST6 = Address.parse("fe80::9");

    private final ModelFabric fabric = new ModelFabric("ab").edges("a1.10");
    private final Edge edge = fabric.edge("a1.10");

    private static IpPacket ip(String destination, int protocol, int... payload) {
        byte[] bytes = new byte[3000];
        for (int i = 0; i < payload.length; i++) {
            bytes[i] = (byte) payload[i];
        }
        return IpPacket.builder(destination.contains(":") ? HOST6 : HOST4, Address.parse(destination), protocol)
                .routerAlert()
                .build(bytes);
    }

    private static byte[] to(Mac mac, IpPacket packet) {
        return EthernetFrame.of(mac, HOST, 0, packet).toBytes();
    }

    private static byte[] arpFor(String target) {
        return EthernetFrame.of(Mac.BROADCAST, HOST, 0, Arp.request(HOST, HOST4, Address.parse(target)))
                .toBytes();
    }

    private static byte[] solicitationFor(Address target) {
        return frameOf(Ndp.solicitation(target, HOST).toPacket(HOST6, Ndp.solicitedNodeGroup(target)));
    }

    private static IpPacket fragment(String destination, int index) {
        IpPacket whole = IpPacket.builder(
                        destination.contains(":") ? HOST6 : HOST4, Address.parse(destination), IpProtocol.PIM)
                .build(new byte[3000]);
        return Fragments.splitAtSource(whole, 1500, 7).get(index);
    }

    static Stream<Arguments> ours() {
        return Stream.of(
                Arguments.of("Hello", Budget.CONTROL, frameOf(ip("224.0.0.13", IpProtocol.PIM))),
                Arguments.of("IPv6 Hello", Budget.CONTROL, frameOf(ip("ff02::d", IpProtocol.PIM))),
                Arguments.of("Bootstrap fragment", Budget.CONTROL, frameOf(fragment("ff02::d", 1))),
                Arguments.of("IGMPv2 report", Budget.CONTROL, frameOf(ip("239.1.1.1", IpProtocol.IGMP))),
                Arguments.of("MLDv1 report", Budget.CONTROL, frameOf(ip("ff0e::1", IpProtocol.ICMPV6, 131))),
                Arguments.of("MLDv2 report", Budget.CONTROL, frameOf(ip("ff02::16", IpProtocol.ICMPV6, 143))),
                Arguments.of("ARP", Budget.CONTROL, arpFor("198.18.1.1")),
                Arguments.of("solicitation", Budget.CONTROL, solicitationFor(Address.parse("2001:db8:1::1"))),
                Arguments.of("link-local solicitation", Budget.CONTROL, solicitationFor(Ndp.linkLocalAddress(OURS))),
                Arguments.of("advertisement", Budget.CONTROL, to(OURS, ip("fe80::1", IpProtocol.ICMPV6, 136))),
                Arguments.of("Register to relay", Budget.UNICAST, to(OURS, ip("203.0.113.1", IpProtocol.PIM))),
                Arguments.of("IPv4 fragment", Budget.UNICAST, to(OURS, fragment("203.0.113.1", 1))),
                Arguments.of("first IPv6 fragment", Budget.UNICAST, to(OURS, fragment("2001:db8::1", 0))),
                Arguments.of("later IPv6 fragment", Budget.UNICAST, to(OURS, fragment("2001:db8::1", 1))),
                Arguments.of("fragmentation needed", Budget.UNICAST, to(OURS, ip("198.18.1.1", IpProtocol.ICMP, 3, 4))),
                Arguments.of("too big", Budget.UNICAST, to(OURS, ip("2001:db8:1::1", IpProtocol.ICMPV6, 2))),
                Arguments.of("multicast ping", Budget.MISS, frameOf(ip("ff0e::1", IpProtocol.ICMPV6, 128))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("ours")
    void reachesTheRouterWithoutItsTag(String what, Budget budget, byte[] frame) {
        assertThat(fabric.send(edge.port(), edge.vlan(), frame).punts()).containsExactly(budget);

        Arrival arrival = fabric.planner.edges().arrival(edge.port(), Edges.onWire(edge, frame));
        assertThat(arrival.interfaceName()).isEqualTo(edge.name());
        assertThat(arrival.frame()).isEqualTo(frame);
        assertThat(arrival.kind() == Arrival.Kind.BULK).isEqualTo(budget != Budget.CONTROL);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("ours")
    void isNotPuntedFromAnotherVlanOrPort(String what, Budget budget, byte[] frame) {
        assertThat(fabric.send(edge.port(), 11, frame).punts()).isEmpty();
        assertThat(fabric.send(Port.of("a", 2), edge.vlan(), frame).punts()).isEmpty();
        assertThat(fabric.planner.edges().arrival(edge.port(), frame)).isNull();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("ours")
    void mayBeCutOffAnywhere(String what, Budget budget, byte[] frame) {
        byte[] tagged = Edges.onWire(edge, frame);
        for (int length = 0; length < Math.min(100, tagged.length); length++) {
            Arrival arrival = fabric.planner.edges().arrival(edge.port(), Arrays.copyOf(tagged, length));
            assertThat(arrival == null || arrival.frame().length == length - 4).isTrue();
        }
    }

    static Stream<Arguments> others() {
        return Stream.of(
                Arguments.of("ARP between hosts", arpFor("198.18.1.7")),
                Arguments.of("NDP between hosts", solicitationFor(Address.parse("2001:db8:1::7"))),
                Arguments.of("Register between routers", to(HOST, ip("198.18.1.7", IpProtocol.PIM))),
                Arguments.of("unicast to our MAC", to(OURS, ip("203.0.113.1", IpProtocol.UDP))),
                Arguments.of("ping through our MAC", to(OURS, ip("203.0.113.1", IpProtocol.ICMP, 8))),
                Arguments.of("OSPF", frameOf(ip("224.0.0.5", 89))),
                Arguments.of("mDNS", frameOf(ip("224.0.0.251", IpProtocol.UDP))),
                Arguments.of("transient link scope", frameOf(ip("ff12::8384", IpProtocol.UDP))),
                Arguments.of(
                        "LLDP",
                        EthernetFrame.of(Mac.parse("01:80:c2:00:00:0e"), HOST, 0, 0x88cc, new byte[50])
                                .toBytes()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("others")
    void meetsNoRuleOfOurs(String what, byte[] frame) {
        for (Port port : List.of(edge.port(), ModelFabric.link("ab").to())) {
            assertThat(fabric.send(port, edge.vlan(), frame).unmatched()).containsExactly(port);
        }
        assertThat(fabric.planner.edges().arrival(edge.port(), Edges.onWire(edge, frame)))
                .isNull();
        assertThat(Edges.isRoutableMulticast(frame)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"224.0.1.0", "224.0.1.40", "231.255.255.255", "239.255.255.255", "ff03::1", "ff3e::1", "ff7e:140::1"})
    void dataWithNoTreeIsPuntedAtAnEdgeAndDroppedOnALink(String group) {
        SourceGroup stream = stream(group.contains(":") ? "2001:db8::9" : "192.0.2.9", group);

        assertThat(fabric.send(edge.name(), stream).punts()).containsExactly(Budget.MISS);
        Trace onLink = fabric.send(ModelFabric.link("ab").to(), edge.vlan(), frameOf(stream));
        assertThat(onLink.punts()).isEmpty();
        assertThat(onLink.unmatched()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"224.0.0.13", "ff02::d"})
    void aHelloRanksAboveAJoin(String allPimRouters) {
        assertThat(kindOf(ip(allPimRouters, IpProtocol.PIM, 0x20))).isEqualTo(Arrival.Kind.HELLO);
        assertThat(kindOf(ip(allPimRouters, 51, IpProtocol.PIM, 0, 0, 0, 0, 0, 0, 0, 0x20)))
                .isEqualTo(Arrival.Kind.HELLO);
        assertThat(kindOf(ip(allPimRouters, IpProtocol.PIM, 0x23))).isEqualTo(Arrival.Kind.CONTROL);
    }

    private Arrival.Kind kindOf(IpPacket packet) {
        return fabric.planner
                .edges()
                .arrival(edge.port(), Edges.onWire(edge, frameOf(packet)))
                .kind();
    }

    @Test
    void eachPortHasMetersOfItsOwnWhichItsVlansShare() {
        fabric.edges("a1.20", "a2");

        assertThat(fabric.flows.values())
                .filteredOn(flow -> flow.punt() != null
                        && flow.punt().budget() != Budget.PROBE
                        && flow.punt().budget() != Budget.PING)
                .allMatch(flow -> flow.punt().port().equals(flow.key().match().inPort()))
                .map(flow -> flow.punt())
                .satisfies(meters -> assertThat(Set.copyOf(meters)).hasSize(2 * 4));
    }

    @Test
    void aReportIsNotTakenForAPacketOfItsGroup() {
        fabric.edges("b1");
        fabric.forward(stream("198.18.1.9", "239.1.1.1"), ModelFabric.routed("a1.10", "b1"));

        Trace trace = fabric.send(edge.port(), edge.vlan(), frameOf(ip("239.1.1.1", IpProtocol.IGMP)));

        assertThat(trace.exits()).isEmpty();
        assertThat(trace.punts()).containsExactly(Budget.CONTROL);
    }
}
