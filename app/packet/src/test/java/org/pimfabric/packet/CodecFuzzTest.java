package org.pimfabric.packet;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.ip.Reassembler;
import org.pimfabric.packet.ip.TooBig;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimType;

/**
 * No input makes a decoder throw, and what decodes can be encoded again. An ordinary test run replays the seeds and
 * any saved findings; docs/decode.md has the command that fuzzes.
 */
class CodecFuzzTest {
    /** Leaves room for our headers within the longest IP packet. */
    private static final int MAX_INPUT = 60_000;

    private static final AhKey KEY = AhKey.of(256, AhKey.Algorithm.HMAC_SHA_1, new byte[20]);

    static Stream<Arguments> seeds() {
        List<byte[]> seeds = new ArrayList<>();
        for (Family family : Family.values()) {
            RandomMessages random = new RandomMessages(family, 1);
            List<IpPacket> packets = new ArrayList<>(List.of(TooBig.encode(random.address(), random.data(), 1280)));
            for (PimType type : PimType.values()) {
                packets.add(PimCodec.encode(random.pim(type), random.address()));
                packets.add(MembershipCodec.encode(random.membership(), random.address()));
            }
            packets.forEach(packet -> seeds.add(packet.payload()));
            seeds.add(AuthenticationHeader.sign(packets.get(1), KEY, 1).toBytes());
            Fragments.splitAtSource(packets.get(0), 68, 1).forEach(fragment -> seeds.add(fragment.toBytes()));
        }
        Address host = Packets.sender(Family.IPV6);
        seeds.add(Ndp.solicitation(host, Mac.ZERO).toPacket(host, host).toBytes());
        return seeds.stream().map(seed -> Arguments.of((Object) seed));
    }

    /** The input is tried as each layer in turn, with checksums set, as a fuzzer would never get past them. */
    @MethodSource("seeds")
    @FuzzTest(maxDuration = "2m")
    void decodersNeverThrow(byte[] input) {
        if (input == null || input.length > MAX_INPUT) {
            return;
        }
        EthernetFrame.decode(input).then(EthernetFrame::ipPacket).toOptional().ifPresent(CodecFuzzTest::exercise);
        Arp.decode(input).toOptional().ifPresent(arp -> assertThat(input).startsWith(arp.toBytes()));
        IpPacket.decodeExcerpt(input)
                .then(excerpt -> IpPacket.decode(excerpt.withTtl(excerpt.ttl()).toBytes()))
                .toOptional()
                .ifPresent(CodecFuzzTest::exercise);
        exercise(UdpDatagram.of(1, AutoRpMessage.PORT, input)
                .toPacket(Packets.sender(Family.IPV4), AutoRpMessage.DISCOVERY_GROUP, 1));
        for (Family family : input.length < 4 ? new Family[0] : Family.values()) {
            exercise(Packets.pim(family, input));
            exercise(Packets.membership(family, input).withTtl(255));
        }
    }

    private static void exercise(IpPacket packet) {
        Address from = packet.source();
        assertStable(packet, PimCodec::decode, message -> PimCodec.encode(message, from));
        assertStable(packet, MembershipCodec::decode, message -> MembershipCodec.encode(message, from));
        assertStable(packet, AutoRpMessage::decode, message -> message.toPacket(from, 1));
        assertStable(packet, Ndp::decode, message -> message.toPacket(from, packet.destination()));
        TooBig.decode(packet);
        AuthenticationHeader.decode(packet).toOptional().ifPresent(header -> header.isSignedWith(KEY));
        Reassembler<String> reassembler = new Reassembler<>((fragment, origin) -> {});
        for (IpPacket piece : Fragments.splitAtSource(packet, 96, 1)) {
            assertThat(IpPacket.decode(piece.toBytes()).value().length()).isLessThanOrEqualTo(96);
            if (piece.isFragment()) {
                reassembler.add(piece, "", 0);
            }
        }
    }

    /** Decoding drops reserved bits and padding, so it is from the first encoding on that nothing may change. */
    private static <T> void assertStable(
            IpPacket packet, Function<IpPacket, Decoded<T>> decode, Function<T, IpPacket> encode) {
        decode.apply(packet)
                .toOptional()
                .map(encode)
                .ifPresent(encoded ->
                        assertThat(encode.apply(decode.apply(encoded).value())).isEqualTo(encoded));
    }
}
