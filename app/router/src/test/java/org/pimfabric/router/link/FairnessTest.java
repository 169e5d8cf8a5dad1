package org.pimfabric.router.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Reassembler;
import org.pimfabric.packet.ip.TooBig;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.Register;

/** A flood on one interface leaves another its share of each buffer of the link layer. */
@ParameterizedClass
@EnumSource(Family.class)
class FairnessTest {
    private final WireBench bench;
    private final Address ours;

    FairnessTest(Family family) {
        bench = new WireBench(family);
        ours = bench.address("10.0.1.1");
    }

    private IpPacket register(Address from, Address to, int dataLength) {
        return PimCodec.encode(Register.of(bench.data(bench.remote, dataLength)), from, to);
    }

    private Address nth(int index) {
        return bench.address("10.77." + index / 250 + "." + (1 + index % 250));
    }

    @Test
    void fragmentsFromOneLinkNeitherCrowdOutNorSpoilThoseOfAnother() {
        List<IpPacket> genuine = Fragments.splitAtSource(register(bench.remote, ours, 2000), 1500, 1);
        bench.receive(bench.gateway, genuine.get(0));
        for (int id = 1; id <= 2 * Reassembler.MAX_PACKETS; id++) {
            bench.receive(
                    bench.host,
                    Fragments.splitAtSource(register(bench.remote, ours, 2000), 1400, id)
                            .get(1));
        }
        bench.receive(bench.gateway, genuine.get(1));
        assertThat(bench.delivered).hasSize(1);
    }

    @Test
    void aFloodOfClaimsPushesOutNoOtherLinksMacAddress() {
        bench.answers(bench.gateway);
        for (int index = 0; index < 17_000; index++) {
            bench.answers(new WireBench.Station(bench.right, nth(index), bench.host.mac()));
        }
        bench.receive(bench.host, register(bench.host.address(), bench.remote, 100));
        assertThat(bench.takeSummaries()).containsExactly("core: packet via " + bench.gateway.mac());
    }

    @Test
    void packetsForSilentNextHopsLeaveRoomForAnotherLinks() {
        for (int index = 0; index < 8000; index++) {
            bench.receive(
                    bench.host, register(bench.host.address(), bench.address("10.0.1." + (20 + index % 200)), 1400));
        }
        bench.receive(bench.gateway, register(bench.remote, bench.host.address(), 1400));
        bench.take();
        bench.answers(bench.host);
        assertThat(bench.takeSummaries()).containsExactly("right: packet via " + bench.host.mac());
    }

    @Test
    void aFloodOfErrorsPushesOutNoOtherLinksPathMtu() {
        bench.receive(bench.gateway, tooBig(bench.gateway, bench.remote));
        for (int index = 0; index < 1100; index++) {
            bench.receive(bench.host, tooBig(bench.host, nth(index)));
        }
        assertThat(bench.wire.pathMtu(bench.remote)).isEqualTo(1300);
    }

    private IpPacket tooBig(WireBench.Station from, Address destination) {
        return TooBig.encode(from.address(), register(ours, destination, 1400), 1300);
    }
}
