package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.Bench;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.core.HelloProtocol;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.view.BsrView;

/** A router that has just started, with a neighbour on each side. The way to 10.9.0.0/16 is to the left. */
abstract class RpBench extends Bench {
    static final long BS_PERIOD = 60_000;
    static final long BS_TIMEOUT = 130_000;
    static final long BS_MIN_INTERVAL = 10_000;
    static final int HOLDTIME_SECONDS = 150;
    static final String UPSTREAM = "10.0.1.2";
    static final String DOWNSTREAM = "10.0.2.2";

    RpDiscovery discovery;
    Address group;
    Address bsr;
    Address rp;
    Address otherRp;
    int changes;
    private HelloProtocol link;
    private int nextTag;

    @BeforeEach
    final void startDiscovery() {
        group = address("239.1.1.1");
        bsr = address("10.9.0.50");
        rp = address("10.9.0.1");
        otherRp = address("10.9.0.2");
        link = new HelloProtocol(context, transmitter, new HelloProtocol.Listener() {
            @Override
            public void neighborStarted(Neighbor neighbor, Address previousDr) {
                discovery.neighborStarted(neighbor, previousDr);
            }

            @Override
            public void neighborPresenceChanged(Interface on) {}

            @Override
            public void drRoleChanged(Interface on) {}
        });
        discovery = new RpDiscovery(context, link, transmitter, (ranges, rps) -> changes++);
        link.interfaceUp(left);
        link.interfaceUp(right);
        configure(
                router -> router.routes(List.of(StaticRoute.of(prefix("10.9.0.0/16"), address(UPSTREAM), null, 1, 1))));
        hello(left, UPSTREAM, 0, 1);
        hello(right, DOWNSTREAM, 0, 1);
    }

    @Override
    protected final void reconfigured() {
        discovery.reconfigure();
    }

    final void configureRp(UnaryOperator<RpConfig.Builder> change) {
        configure(router ->
                router.rp(change.apply(context.config().rp().toBuilder()).build()));
    }

    final void hello(Interface on, String from, long drPriority, long generationId) {
        link.receive(
                on,
                addresses.onLink(from),
                Hello.builder()
                        .holdtimeSeconds(PimMessage.HOLD_FOREVER)
                        .drPriority(drPriority)
                        .generationId(generationId)
                        .addresses(List.of(address(from)))
                        .build());
    }

    final Bootstrap bootstrap(Bootstrap.Range... ranges) {
        return bootstrap(bsr, 64, ranges);
    }

    final Bootstrap bootstrap(Address from, int priority, Bootstrap.Range... ranges) {
        return Bootstrap.of(from, priority, family.bits() - 2, ++nextTag, List.of(ranges));
    }

    final Bootstrap.Range range(String groups, Address... rps) {
        return range(EncodedGroup.of(prefix(groups)), rps);
    }

    static Bootstrap.Range range(EncodedGroup groups, Address... rps) {
        return Bootstrap.Range.of(
                groups,
                Arrays.stream(rps)
                        .map(each -> Bootstrap.Rp.of(each, HOLDTIME_SECONDS, 192))
                        .toList());
    }

    /** Returns the groups of a scope zone that holds {@link #group}. */
    final Prefix zone() {
        return Prefix.parse(family == Family.IPV4 ? "239.0.0.0/8" : "ff0e::/16");
    }

    final Bootstrap.Range zoneRange(Address... rps) {
        return range(EncodedGroup.of(zone(), false, true), rps);
    }

    /** A message arrives from the RPF neighbour. */
    final void hear(Bootstrap message) {
        hear(left, UPSTREAM, family.allPimRouters(), message);
    }

    final void hear(Interface on, String from, Address to, Bootstrap message) {
        IpPacket packet = PimCodec.encode(message, addresses.onLink(from), to);
        discovery.receive(on, packet, (Bootstrap) PimCodec.decode(packet).value());
    }

    final List<Bootstrap> sentDownstream() {
        return messages(right, Bootstrap.class);
    }

    final void assertState(String state, @Nullable Address elected) {
        assertThat(discovery.bsrs())
                .extracting(BsrView::state, BsrView::address)
                .containsExactly(tuple(state, elected));
    }
}
