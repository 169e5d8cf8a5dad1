package org.pimfabric.router.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Reassembler;
import org.pimfabric.packet.ip.TooBig;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.AnycastRp;
import org.pimfabric.router.link.WireBench.Out;
import org.pimfabric.router.link.WireBench.Station;

/** Multicast data, our own unicast PIM, and the relay of other routers'. */
@ParameterizedClass
@EnumSource(Family.class)
class ForwardingTest {
    private final WireBench bench;
    private final Station gateway;
    private final Station host;
    private final Address ours;

    ForwardingTest(Family family) {
        bench = new WireBench(family);
        gateway = bench.gateway;
        host = bench.host;
        ours = bench.address("10.0.1.1");
        bench.answers(gateway);
        bench.answers(host);
    }

    @Test
    void routingRewritesTtlAndSourceMacAndBridgingNeither() {
        IpPacket data = bench.data(host.address(), 100);
        bench.wire.route(bench.core, data);
        bench.wire.bridge(bench.left, host.mac(), data);

        Mac group = Mac.forGroup(bench.group);
        assertThat(bench.take())
                .containsExactly(
                        new Out(
                                "core",
                                EthernetFrame.of(group, bench.core.config().mac(), 0, data.withTtl(15))),
                        new Out("left", EthernetFrame.of(group, host.mac(), 0, data)));
    }

    @Test
    void oversizeDataIsFragmentedOrItsSourceIsTold() {
        IpPacket data = bench.data(host.address(), 2000);
        bench.wire.route(bench.core, data);
        assertFragmentedOrRefused(data);
    }

    @Test
    void relaysPimBetweenOtherRoutersFragmentByFragment() {
        List<IpPacket> fragments = Fragments.splitAtSource(registerFromHost(1500), 1500, 1);
        fragments.forEach(fragment -> bench.receive(host, fragment));

        assertThat(bench.take())
                .allMatch(out -> out.interfaceName().equals("core")
                        && out.frame().destination().equals(gateway.mac()))
                .map(Out::packet)
                .containsExactly(fragments.get(0).withTtl(63), fragments.get(1).withTtl(63));
        assertThat(bench.delivered).isEmpty();
    }

    @Test
    void oversizeRelayedPimIsFragmentedOrItsSourceIsTold() {
        IpPacket register = registerFromHost(2000);
        bench.receive(host, register);
        assertFragmentedOrRefused(register);
    }

    @Test
    void relaysARegisterStopThatAnAnycastPeerSendsFromTheAddressWeShare() {
        Address shared = bench.address("10.255.0.1");
        bench.configure(config -> config.anycastRps(List.of(AnycastRp.of(shared, List.of(ours, bench.remote)))));
        IpPacket stop = PimCodec.encode(RegisterStop.of(bench.remote, bench.group), shared, host.address());

        bench.receive(gateway, stop);

        assertThat(bench.take()).map(Out::packet).containsExactly(stop.decremented());
    }

    @Test
    void relaysNothingElse() {
        IpPacket register = registerFromHost(100);
        bench.receive(host, register.withTtl(1));
        bench.receive(host, PimCodec.encode(register(100), host.address(), bench.address("10.200.0.1")));
        bench.receive(host, UdpDatagram.of(1, 2, new byte[1]).toPacket(host.address(), bench.remote, 64));
        bench.receive(bench.right, EthernetFrame.of(Mac.parse("02:00:00:00:0e:0e"), host.mac(), 0, register));

        assertThat(bench.take()).isEmpty();
        assertThat(bench.drops())
                .containsOnly(entry("ttl-expired", 1L), entry("no-unicast-route", 1L), entry("not-for-us", 2L));
    }

    @Test
    void sendsWithTheTtlAndTrafficClassAskedFor() {
        bench.wire.sendRouted(ours, bench.remote, register(100), 7, 0xb9);
        IpPacket sent = bench.take().get(0).packet();
        assertThat(sent).returns(7, IpPacket::ttl).returns(0xb9, IpPacket::trafficClass);
        assertThat(PimCodec.decode(sent).value()).isEqualTo(register(100));
    }

    @Test
    void countsWhatHasNoRouteOrIsTooLongForAnyPacket() {
        bench.wire.sendRouted(ours, bench.address("10.200.0.1"), register(100), 64, 0);
        int longest = bench.family == Family.IPV4 ? 65_535 : 65_575;
        bench.wire.sendRouted(ours, bench.remote, register(longest), 64, 0);
        assertThat(bench.drops()).containsOnly(entry("no-unicast-route", 1L), entry("too-big", 1L));
    }

    @Test
    void keepsToThePathMtuThatIcmpReportsForTenMinutes() {
        bench.receive(gateway, tooBig(ours, 1400));
        bench.receive(gateway, tooBig(ours, 1450));
        assertThat(bench.wire.pathMtu(bench.remote)).isEqualTo(1400);

        bench.wire.sendRouted(ours, bench.remote, register(1400), 64, 0);
        assertThat(PimCodec.decode(reassemble(bench.take(), 1400)).value()).isEqualTo(register(1400));

        bench.pass(PathMtus.LIFETIME_MILLIS);
        assertThat(bench.wire.pathMtu(bench.remote)).isEqualTo(1500);
    }

    @Test
    void believesNoErrorAboutAnothersPacketAndNoTinyMtu() {
        bench.receive(gateway, tooBig(host.address(), 1400));
        assertThat(bench.wire.pathMtu(bench.remote)).isEqualTo(1500);

        bench.receive(gateway, tooBig(ours, 20));
        assertThat(bench.wire.pathMtu(bench.remote)).isEqualTo(bench.family == Family.IPV4 ? 576 : 1280);
    }

    @Test
    void limitsTheRateOfErrors() {
        for (int i = 0; i < 1000; i++) {
            bench.wire.sendTooBig(bench.data(host.address(), 1500), 1400);
        }
        assertThat(bench.take()).hasSize(UnicastRouting.ERRORS_PER_SECOND);
        bench.pass(1000);
        bench.wire.sendTooBig(bench.data(host.address(), 1500), 1400);
        assertThat(bench.take()).hasSize(1);
    }

    private void assertFragmentedOrRefused(IpPacket oversize) {
        List<Out> sent = bench.take();
        if (bench.family == Family.IPV4) {
            assertThat(reassemble(sent, 1500)).isEqualTo(oversize.decremented());
        } else {
            assertThat(sent).map(Out::interfaceName).containsExactly("right");
            assertThat(sent.get(0).packet().source()).isEqualTo(bench.address("10.0.2.2"));
            assertThat(TooBig.decode(sent.get(0).packet()).value().mtu()).isEqualTo(1500);
            assertThat(bench.drops()).containsOnly(entry("too-big", 1L));
        }
    }

    private static IpPacket reassemble(List<Out> fragments, int mtu) {
        assertThat(fragments).hasSize(2).allMatch(out -> out.packet().length() <= mtu);
        Reassembler<String> reassembler = new Reassembler<>((fragment, origin) -> {});
        reassembler.add(fragments.get(0).packet(), "", 0);
        return reassembler.add(fragments.get(1).packet(), "", 0).orElseThrow().value();
    }

    private IpPacket tooBig(Address offendersSource, int mtu) {
        IpPacket error =
                TooBig.encode(gateway.address(), PimCodec.encode(register(1400), offendersSource, bench.remote), mtu);
        return IpPacket.builder(gateway.address(), ours, error.protocol()).buildWithChecksum(error.payload());
    }

    private Register register(int dataLength) {
        return Register.of(bench.data(host.address(), dataLength));
    }

    private IpPacket registerFromHost(int dataLength) {
        return PimCodec.encode(register(dataLength), host.address(), bench.remote);
    }
}
