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
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.link.WireBench.Station;
import org.pimfabric.router.view.CounterView;

@ParameterizedClass
@EnumSource(Family.class)
class IngressTest {
    private static final Hello HELLO = Hello.builder().holdtimeSeconds(105).build();

    private final WireBench bench;
    private final Station gateway;
    private final Address ours;

    IngressTest(Family family) {
        bench = new WireBench(family);
        gateway = bench.gateway;
        ours = bench.address("10.0.2.1");
    }

    @Test
    void passesOnAndCountsPimMembershipAndData() {
        OlderReport report = OlderReport.of(Version.V2, bench.group);
        IpPacket data = bench.data(bench.remote, 100);

        bench.receive(gateway, PimCodec.encode(HELLO, gateway.address()));
        bench.receive(gateway, MembershipCodec.encode(report, bench.family.unspecified()));
        bench.receive(gateway, data);

        assertThat(bench.delivered).containsExactly(HELLO, report, data);
        assertThat(bench.counters(CounterView.Kind.RECEIVED))
                .containsOnly(entry("hello", 1L), entry("report", 1L), entry("data", 1L));
    }

    @Test
    void countsMalformedFramesByReason() {
        byte[] frame =
                frame(gateway.mac(), PimCodec.encode(HELLO, gateway.address())).toBytes();
        frame[frame.length - 1]++;
        bench.wire.receive(bench.core, frame, Punt.MISSED);
        bench.wire.receive(bench.core, new byte[5], Punt.MISSED);

        assertThat(bench.drops()).containsOnly(entry("bad-checksum", 1L), entry("truncated", 1L));
        assertThat(bench.delivered).isEmpty();
    }

    @Test
    void dropsWhatAnotherOfOurInterfacesSent() {
        bench.receive(bench.left, frame(bench.right.config().mac(), bench.data(bench.remote, 100)));
        assertDropped("own-frame");
    }

    @Test
    void dropsAHelloFromOurOwnAddress() {
        bench.receive(gateway, PimCodec.encode(HELLO, bench.core.address()));
        assertDropped("address-conflict");
    }

    @Test
    void dropsPimFromTheUnspecifiedAddress() {
        bench.receive(gateway, PimCodec.encode(HELLO, bench.family.unspecified()));
        assertDropped("bad-source");
    }

    @Test
    void dropsDataFromALinkLocalSource() {
        bench.receive(gateway, bench.data(Address.parse(bench.family == Family.IPV4 ? "169.254.0.9" : "fe80::9"), 100));
        assertDropped("bad-source");
    }

    @Test
    void dropsAUnicastHelloWhichCouldComeFromAnywhere() {
        bench.receive(gateway, PimCodec.encode(HELLO, bench.remote, ours));
        assertDropped("bad-destination");
    }

    @Test
    void neverTakesLinkScopeMulticastForData() {
        bench.receive(
                gateway, UdpDatagram.of(1, 2, new byte[1]).toPacket(gateway.address(), bench.family.allNodes(), 9));
        assertDropped("not-for-us");
    }

    @Test
    void reassemblesARegisterToAnyOfOurAddresses() {
        Register register = Register.of(bench.data(bench.remote, 1500));
        List<IpPacket> fragments = Fragments.splitAtSource(PimCodec.encode(register, bench.remote, ours), 1500, 1);

        bench.receive(gateway, fragments.get(1));
        bench.receive(gateway, fragments.get(0));

        assertThat(bench.delivered).containsExactly(register);
        assertThat(bench.timers.running()).isZero();
    }

    @Test
    void givesUpARegisterWithAFragmentMissing() {
        IpPacket register = PimCodec.encode(Register.of(bench.data(bench.remote, 1500)), bench.remote, ours);
        bench.receive(gateway, Fragments.splitAtSource(register, 1500, 1).get(0));
        bench.pass(Reassembler.TIMEOUT_MILLIS);

        assertDropped("fragments-missing");
        assertThat(bench.timers.running()).isZero();
    }

    @Test
    void passesFragmentsOfDataOnAsTheyAre() {
        List<IpPacket> fragments = Fragments.splitAtSource(bench.data(bench.remote, 2000), 1500, 1);
        fragments.forEach(fragment -> bench.receive(gateway, fragment));
        assertThat(bench.delivered).hasSize(2).isEqualTo(fragments);
    }

    private void assertDropped(String reason) {
        assertThat(bench.drops()).containsOnly(entry(reason, 1L));
        assertThat(bench.delivered).isEmpty();
    }

    private static EthernetFrame frame(Mac source, IpPacket packet) {
        return EthernetFrame.of(Mac.forGroup(packet.destination()), source, EthernetFrame.UNTAGGED, packet);
    }
}
