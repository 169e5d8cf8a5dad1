package org.pimfabric.packet.ip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Packets;
import org.pimfabric.packet.Reason;

class FragmentsTest {
    private final Random random = new Random(791);
    private final List<String> abandoned = new ArrayList<>();
    private final Reassembler<String> reassembler = new Reassembler<>((fragment, origin) -> abandoned.add(origin));

    @ParameterizedTest
    @EnumSource
    void fragmentsFitTheMtuAndMakeTheOriginalInAnyOrderEvenWithOneDoubled(Family family) {
        for (int id = 0; id < 200; id++) {
            int mtu = 100 + random.nextInt(1400);
            IpPacket.Builder builder =
                    id % 2 == 0 ? builder(family) : builder(family).routerAlert();
            IpPacket original = builder.build(bytes(mtu + random.nextInt(8000))).withIdentification(id);
            List<IpPacket> fragments = new ArrayList<>(Fragments.splitAtSource(original, mtu, id));
            Collections.shuffle(fragments, random);
            fragments.add(0, fragments.get(0));

            assertThat(fragments).allMatch(fragment -> fragment.length() <= mtu);
            assertThat(receive(fragments)).map(Decoded::value).containsExactly(original);
        }
        assertThat(reassembler.isEmpty()).isTrue();
    }

    @Test
    void anIpv4FragmentCanBeCutAgain() {
        IpPacket original = builder(Family.IPV4).build(bytes(3000));
        List<IpPacket> twiceCut = Fragments.split(original, 1500).stream()
                .flatMap(fragment -> Fragments.split(fragment, 576).stream())
                .toList();
        assertThat(receive(twiceCut)).map(Decoded::value).containsExactly(original);
    }

    @Test
    void laterFragmentsCarryOnlyTheOptionsMarkedForCopying() {
        byte[] header = Packets.hex("4700 005c 00000000 4011 0000 0a000001 e8010101  07030401 94040000");
        List<IpPacket> fragments = Fragments.split(IpPacket.seal(Arrays.copyOf(header, 0x5c)), 68);
        assertThat(fragments)
                .allMatch(IpPacket::hasRouterAlert)
                .map(IpPacket::headerLength)
                .containsExactly(28, 24);
    }

    @Test
    void aRouterCutsNeitherIpv6NorDontFragment() {
        assertThat(Fragments.split(builder(Family.IPV6).build(bytes(1500)), 1500))
                .isEmpty();
        assertThat(Fragments.split(builder(Family.IPV4).dontFragment().build(bytes(1500)), 1500))
                .isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void overlappingFragmentsSpoilTheirPacket(Family family) {
        IpPacket original = builder(family).build(bytes(3000));
        IpPacket first = Fragments.splitAtSource(original, 1500, 1).get(0);
        IpPacket overlapping = Fragments.splitAtSource(original, 1280, 1).get(1);
        assertThat(receive(List.of(first, overlapping))).map(Decoded::reason).containsExactly(Reason.BAD_FIELD);
        assertThat(reassembler.isEmpty()).isTrue();
    }

    @Test
    void aPacketWithAFragmentMissingIsGivenUpAfterTheTimeout() {
        reassembler.add(firstFragment(1), "lost", 0);
        reassembler.expire(Reassembler.TIMEOUT_MILLIS - 1);
        assertThat(abandoned).isEmpty();
        reassembler.expire(Reassembler.TIMEOUT_MILLIS);
        assertThat(abandoned).containsExactly("lost");
    }

    @Test
    void aFloodOfFragmentsPushesOutTheOldest() {
        for (int id = 0; id < Reassembler.MAX_PACKETS + 2; id++) {
            reassembler.add(firstFragment(id), "packet " + id, 0);
        }
        assertThat(abandoned).containsExactly("packet 0", "packet 1");
    }

    private IpPacket firstFragment(int id) {
        return Fragments.splitAtSource(builder(Family.IPV4).build(bytes(2000)), 1500, id)
                .get(0);
    }

    private List<Decoded<IpPacket>> receive(List<IpPacket> fragments) {
        return fragments.stream()
                .map(fragment -> IpPacket.decode(fragment.toBytes()).value())
                .flatMap(fragment -> reassembler.add(fragment, "", 0).stream())
                .toList();
    }

    private static IpPacket.Builder builder(Family family) {
        return IpPacket.builder(Packets.sender(family), family.allPimRouters(), IpProtocol.PIM);
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }
}
