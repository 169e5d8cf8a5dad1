package org.pimfabric.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.EnumSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;

/** Properties of every codec, over messages drawn from a fixed seed. */
class RoundTripTest {
    private static final long SEED = 7761;
    private static final int CASES = 300;

    @ParameterizedTest
    @EnumSource
    void everyPimMessageComesBackAsItWasSent(Family family) {
        RandomMessages random = new RandomMessages(family, SEED);
        for (PimType type : PimType.values()) {
            for (int i = 0; i < CASES; i++) {
                PimMessage message = random.pim(type);
                IpPacket received = overTheWire(PimCodec.encode(message, random.address()));
                assertThat(PimCodec.decode(received).value()).isEqualTo(message);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyMembershipMessageComesBackAsItWasSent(Family family) {
        RandomMessages random = new RandomMessages(family, SEED);
        for (int i = 0; i < 6 * CASES; i++) {
            MembershipMessage message = random.membership();
            IpPacket received = overTheWire(MembershipCodec.encode(message, random.address()));
            assertThat(MembershipCodec.decode(received).value()).isEqualTo(message);
            assertThat(received).matches(IpPacket::hasRouterAlert).returns(1, IpPacket::ttl);
        }
    }

    @Test
    void everyAutoRpMessageComesBackAsItWasSent() {
        RandomMessages random = new RandomMessages(Family.IPV4, SEED);
        for (int i = 0; i < CASES; i++) {
            AutoRpMessage message = random.autoRp();
            IpPacket received = overTheWire(message.toPacket(random.address(), 16));
            assertThat(AutoRpMessage.decode(received).value()).isEqualTo(message);
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyAddressPrintsAsTextThatWeAndTheJdkReadBack(Family family) throws UnknownHostException {
        RandomMessages random = new RandomMessages(family, SEED);
        for (int i = 0; i < CASES; i++) {
            Address address = random.address();
            assertThat(Address.parse(address.toString())).isEqualTo(address);
            // In brackets the JDK takes IPv6 text as a literal or refuses it, and looks nothing up.
            String literal = "[" + (family == Family.IPV4 ? "::ffff:" : "") + address + "]";
            assertThat(InetAddress.getByName(literal)).isEqualTo(InetAddress.getByAddress(address.toBytes()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void trailingZerosChangeNoPimMessageButAHello(Family family) {
        RandomMessages random = new RandomMessages(family, SEED);
        for (PimType type : EnumSet.complementOf(EnumSet.of(PimType.HELLO))) {
            for (int extra = 1; extra < 40; extra++) {
                PimMessage message = random.pim(type);
                byte[] bytes = PimCodec.encode(message, random.address()).payload();
                IpPacket padded = Packets.pim(family, Arrays.copyOf(bytes, bytes.length + extra));
                assertThat(PimCodec.decode(padded).value()).isEqualTo(message);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPimMessageThatCountsItsPartsIsTruncatedWhereverItIsCut(Family family) {
        RandomMessages random = new RandomMessages(family, SEED);
        for (PimType type : EnumSet.complementOf(EnumSet.of(PimType.HELLO, PimType.BOOTSTRAP, PimType.REGISTER))) {
            for (int i = 0; i < 10; i++) {
                byte[] bytes =
                        PimCodec.encode(random.pim(type), random.address()).payload();
                for (int length = PimMessage.HEADER_LENGTH; length < bytes.length; length++) {
                    IpPacket cut = Packets.pim(family, Arrays.copyOf(bytes, length));
                    assertThat(PimCodec.decode(cut).reason()).isEqualTo(Reason.TRUNCATED);
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void theSizesForPackingAreThoseOnTheWire(Family family) {
        RandomMessages random = new RandomMessages(family, SEED);
        Address sender = random.address();
        for (int i = 0; i < CASES; i++) {
            JoinPrune joins = (JoinPrune) random.pim(PimType.JOIN_PRUNE);
            int sets =
                    joins.groups().stream().mapToInt(JoinPrune.GroupSet::size).sum();
            assertThat(PimCodec.encode(joins, sender).length()).isEqualTo(JoinPrune.emptyPacketSize(family) + sets);

            Bootstrap bootstrap = (Bootstrap) random.pim(PimType.BOOTSTRAP);
            int ranges = bootstrap.ranges().stream()
                    .mapToInt(range -> Bootstrap.Range.size(family, range.rps().size()))
                    .sum();
            assertThat(PimCodec.encode(bootstrap, sender).length())
                    .isEqualTo(Bootstrap.emptyPacketSize(family) + ranges);

            var candidate = (CandidateRpAdvertisement) random.pim(PimType.CANDIDATE_RP_ADVERTISEMENT);
            int groups = candidate.groups().size() * EncodedGroup.size(family);
            assertThat(PimCodec.encode(candidate, sender).length())
                    .isEqualTo(CandidateRpAdvertisement.emptyPacketSize(family) + groups);
        }
    }

    /** Through a tagged frame, with the padding that Ethernet adds to short ones. */
    private static IpPacket overTheWire(IpPacket packet) {
        byte[] frame = EthernetFrame.of(Mac.BROADCAST, Mac.ZERO, 100, packet).toBytes();
        return EthernetFrame.decode(Arrays.copyOf(frame, Math.max(frame.length, 64)))
                .then(EthernetFrame::ipPacket)
                .value();
    }
}
