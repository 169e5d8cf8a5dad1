package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.config.Authentication;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.CandidateRp;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.rig.Addresses;
import org.pimfabric.router.view.CounterView;

/** Damaged packets, through the codecs and every protocol of a router that is in the thick of its work. */
class MutatedPacketsTest {
    private static final long FIRST_SEED = Long.getLong("mutation.seed", 0);
    private static final int ROUTERS = Integer.getInteger("mutation.routers", 200);
    private static final int PACKETS_PER_ROUTER = 5000;

    private final Set<String> received = new ConcurrentSkipListSet<>();
    private final Set<String> sent = new ConcurrentSkipListSet<>();
    private final Set<ForwardingEntry.Tree> trees = new ConcurrentSkipListSet<>();

    @Test
    void aMillionMutatedPacketsRaiseNoExceptionDrawNoMalformedAnswerAndLeaveNothingBehind() {
        LongStream.range(FIRST_SEED, FIRST_SEED + ROUTERS).parallel().forEach(this::run);
        // The packets must have reached the state machines, or the test shows nothing.
        assertThat(received)
                .containsAll(Stream.of(PimType.values()).map(PimType::label).toList());
        assertThat(sent).contains("join-prune", "assert", "register-stop", "graft-ack", "bootstrap", "query", "data");
        assertThat(trees).containsExactlyInAnyOrder(ForwardingEntry.Tree.values());
    }

    private void run(long seed) {
        // Neighbouring seeds start a Random alike.
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Family family = seed % 2 == 0 ? Family.IPV4 : Family.IPV6;
        CheckedOutput output = new CheckedOutput();
        Router router = new Router(output, random, 0);
        MutatedPackets packets = new MutatedPackets(family, random);
        router.configure(configuration(family, random));
        router.view()
                .interfaces()
                .forEach(each -> router.linkChanged(each.config().name(), true));
        long now = 0;
        byte[] frame = {};
        try {
            for (int i = 0; i < PACKETS_PER_ROUTER; i++) {
                int link = random.nextInt(MutatedPackets.LINKS);
                frame = packets.next(link);
                router.receive("link" + link, frame, random.nextInt(8) == 0 ? Punt.COPIED : Punt.MISSED);
                router.flush();
                now += random.nextInt(1000) == 0 ? 100_000 : random.nextInt(100);
                router.advanceTo(now);
            }
            inspect(router);
            router.shutDown();
            router.advanceTo(now + 24 * 3_600_000);
            assertThat(output.streams).as("streams left in the switches").isEmpty();
            assertThat(router.view().routeCount()).as("routes left").isZero();
        } catch (RuntimeException | AssertionError e) {
            throw new AssertionError(
                    "replay with -Dmutation.routers=1 -Dmutation.seed=" + seed + "; the last frame was "
                            + HexFormat.of().formatHex(frame),
                    e);
        }
    }

    /** The operator's views must cope with whatever state the packets have built. */
    private void inspect(Router router) {
        router.view().neighbors();
        router.view().rps();
        router.view().bsrs();
        router.view().memberships(null, Integer.MAX_VALUE);
        router.view().routes(null, null, Integer.MAX_VALUE);
        for (CounterView counter : router.view().counters()) {
            if (counter.kind() != CounterView.Kind.DROPPED) {
                (counter.kind() == CounterView.Kind.SENT ? sent : received).add(counter.name());
            }
        }
    }

    private static RouterConfig configuration(Family family, Random random) {
        Addresses addresses = new Addresses(family);
        List<InterfaceConfig> interfaces = new ArrayList<>();
        for (int link = 0; link < MutatedPackets.LINKS; link++) {
            String own = "10.0." + link + ".1";
            List<InterfaceAddress> all = Stream.of(addresses.onLink(own), addresses.of(own))
                    .distinct()
                    .map(address -> InterfaceAddress.of(address, address.isLinkLocal() ? 64 : family.bits() - 8))
                    .toList();
            InterfaceConfig.Border[] borders = InterfaceConfig.Border.values();
            interfaces.add(InterfaceConfig.builder("link" + link, MutatedPackets.ROUTER_MAC, all)
                    .border(link == 3 ? borders[random.nextInt(borders.length)] : InterfaceConfig.Border.NONE)
                    .build());
        }
        RpConfig.Builder rp = RpConfig.builder()
                .autoRp(random.nextBoolean())
                .staticRps(List.of(
                        StaticRp.of(addresses.of("10.9.0.1"), List.of(addresses.prefix("239.1.0.0/16"))),
                        StaticRp.of(addresses.of("10.0.0.1"), List.of(addresses.prefix("239.2.0.0/16")))));
        if (random.nextBoolean()) {
            rp.candidateBsrs(List.of(CandidateBsr.of(addresses.of("10.0.0.1"), 32 + random.nextInt(200))))
                    .candidateRps(List.of(CandidateRp.of(addresses.of("10.0.0.1"), List.of(family.allGroups()))));
        }
        return RouterConfig.builder()
                .interfaces(interfaces)
                .routes(List.of(
                        StaticRoute.of(addresses.prefix("10.9.0.0/16"), addresses.onLink("10.0.0.2"), "link0", 1, 0),
                        StaticRoute.of(addresses.prefix("10.8.0.0/16"), addresses.onLink("10.0.1.2"), "link1", 1, 0)))
                .denseGroups(List.of(addresses.prefix("238.0.0.0/8")))
                .sparseDense(random.nextBoolean())
                .rp(rp.build())
                .authentications(List.of(Authentication.of(
                        List.of("link" + MutatedPackets.SIGNED_LINK), List.of(), List.of(MutatedPackets.KEY))))
                .build();
    }

    private final class CheckedOutput implements RouterOutput {
        final Set<SourceGroup> streams = new HashSet<>();

        @Override
        public void send(String interfaceName, byte[] bytes) {
            EthernetFrame frame = EthernetFrame.decode(bytes).value();
            IpPacket packet = frame.carriesIp() ? frame.ipPacket().value() : null;
            // What the router only passes on is as damaged as it came, and has lost a hop.
            if (packet != null
                    && !packet.isFragment()
                    && packet.ttl() == 1
                    && !packet.destination().isRoutableGroup()) {
                if (packet.protocol() == IpProtocol.PIM && packet.destination().isMulticast()) {
                    PimCodec.decode(packet).value();
                } else if (MembershipCodec.carriedBy(packet)) {
                    MembershipCodec.decode(packet).value();
                }
            }
        }

        @Override
        public void forward(SourceGroup stream, ForwardingEntry entry) {
            if (entry == null) {
                streams.remove(stream);
            } else {
                streams.add(stream);
                trees.add(entry.tree());
            }
        }
    }
}
