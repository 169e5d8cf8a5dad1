package org.pimfabric.router.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.Reassembler;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.Authentication;
import org.pimfabric.router.link.WireBench.Out;
import org.pimfabric.router.link.WireBench.Station;

/** IPsec AH on the link {@code core}, and with the remote router behind it. */
@ParameterizedClass
@EnumSource(Family.class)
class AuthenticationTest {
    private static final Hello HELLO = Hello.builder().holdtimeSeconds(105).build();
    private static final AhKey OLD = key(256, AhKey.Algorithm.HMAC_SHA_1, "o");
    private static final AhKey NEW = key(4_000_000_000L, AhKey.Algorithm.HMAC_SHA_256, "n");

    private final WireBench bench;
    private final Station gateway;
    private final Address ours;
    private final IpPacket hello;

    AuthenticationTest(Family family) {
        bench = new WireBench(family);
        gateway = bench.gateway;
        ours = bench.address("10.0.1.1");
        hello = PimCodec.encode(HELLO, gateway.address());
        useKeys(OLD);
    }

    @Test
    void acceptsOnlyWhatIsSignedWithOurKey() {
        bench.receive(gateway, hello);
        bench.receive(gateway, sign(hello, NEW));
        bench.receive(gateway, sign(hello, key(OLD.spi(), OLD.algorithm(), "x")));
        bench.receive(gateway, sign(hello, key(OLD.spi(), NEW.algorithm(), "o")));
        assertThat(bench.delivered).isEmpty();
        assertThat(bench.drops())
                .containsOnly(entry("unsigned", 1L), entry("unknown-spi", 1L), entry("bad-signature", 2L));

        bench.receive(gateway, sign(hello, OLD));
        assertThat(bench.delivered).containsExactly(HELLO);
    }

    @Test
    void noByteOfASignedMessageOrOfItsAddressesCanBeChanged() {
        IpPacket signed = sign(hello, OLD);
        for (int i = signed.headerLength() - 2 * bench.family.bytes(); i < signed.length(); i++) {
            byte[] bytes = signed.toBytes();
            bytes[i] ^= 1;
            bench.receive(gateway, IpPacket.decodeExcerpt(bytes).value().withTtl(1));
        }
        // With another destination the packet may pass as data, but never as PIM.
        assertThat(bench.delivered).noneMatch(Hello.class::isInstance);
    }

    @Test
    void coversGraftsOnTheLinkButNoOtherLink() {
        bench.receive(gateway, PimCodec.encode(JoinPrune.graft(ours, List.of()), gateway.address(), ours));
        bench.receive(bench.host, PimCodec.encode(HELLO, bench.host.address()));
        bench.wire.sendOnLink(bench.right, bench.family.allPimRouters(), HELLO);

        assertThat(bench.drops()).containsOnly(entry("unsigned", 1L));
        assertThat(bench.delivered).containsExactly(HELLO);
        assertThat(bench.take()).map(out -> out.packet().protocol()).containsExactly(IpProtocol.PIM);
    }

    @Test
    void learnsNoMacFromAForgedHello() {
        bench.receive(gateway, hello);
        bench.wire.sendOnLink(bench.core, gateway.address(), JoinPrune.graft(gateway.address(), List.of()));
        assertThat(bench.takeSummaries()).containsExactly("core: who has " + gateway.address());
    }

    @Test
    void rollsOverToANewKeyWithoutLosingAMessage() {
        useKeys(OLD, NEW);
        assertSignsWith(OLD);
        bench.receive(gateway, sign(hello, NEW));

        useKeys(NEW, OLD);
        assertSignsWith(NEW);
        bench.receive(gateway, sign(hello, OLD));
        assertThat(bench.delivered).containsExactly(HELLO, HELLO);

        useKeys(NEW);
        bench.receive(gateway, sign(hello, OLD));
        assertThat(bench.drops()).containsOnly(entry("unknown-spi", 1L));
    }

    @Test
    void acceptsAPeersRegisterThatRoutersHaveFragmentedAndRemarkedAndRefusesAnUnsignedStop() {
        Register register = Register.of(bench.data(bench.remote, 1500));
        IpPacket signed = sign(PimCodec.encode(register, bench.remote, ours).withIdentification(7), OLD);
        Fragments.splitAtSource(signed, 1280, 7)
                .forEach(fragment -> bench.receive(gateway, fragment.withTtl(9).withTrafficClass(3)));
        bench.receive(gateway, PimCodec.encode(RegisterStop.of(bench.remote, bench.group), bench.remote, ours));

        assertThat(bench.delivered).containsExactly(register);
        assertThat(bench.drops()).containsOnly(entry("unsigned", 1L));
    }

    @Test
    void signsARegisterBeforeFragmentingItAndLeavesRoomForTheSignature() {
        bench.answers(gateway);
        Register register = Register.of(bench.data(ours, 1500));
        bench.wire.sendRouted(ours, bench.remote, register, 64, 0);

        Reassembler<String> reassembler = new Reassembler<>((fragment, origin) -> {});
        AuthenticationHeader header = bench.take().stream()
                .flatMap(out -> reassembler.add(out.packet(), "", 0).stream())
                .findFirst()
                .orElseThrow()
                .then(AuthenticationHeader::decode)
                .value();
        assertThat(header.isSignedWith(OLD)).isTrue();
        assertThat(PimCodec.decode(header.inner()).value()).isEqualTo(register);
        assertThat(List.of(bench.wire.pathMtu(bench.remote), bench.context.pimMtu(bench.core)))
                .containsOnly(1468);
    }

    @Test
    void relaysOthersSignedPimAndPassesSignedDataOn() {
        bench.answers(gateway);
        IpPacket register = PimCodec.encode(Register.of(bench.data(ours, 1500)), bench.host.address(), bench.remote);
        List<IpPacket> relayed = Fragments.splitAtSource(sign(register, NEW), 1500, 0);
        List<IpPacket> data = Fragments.splitAtSource(sign(bench.data(bench.host.address(), 1500), NEW), 1500, 0);
        relayed.forEach(fragment -> bench.receive(bench.host, fragment));
        data.forEach(fragment -> bench.receive(bench.host, fragment));

        assertThat(bench.take())
                .map(Out::packet)
                .containsExactly(relayed.get(0).decremented(), relayed.get(1).decremented());
        assertThat(bench.delivered).hasSize(2).isEqualTo(data);
    }

    @Test
    void aConfigurationInALogShowsNoSecret() {
        assertThat(bench.context.config().toString()).contains("SPI 256").doesNotContain("oooo", "6f6f", "111, 111");
    }

    private void assertSignsWith(AhKey key) {
        bench.wire.sendOnLink(bench.core, bench.family.allPimRouters(), HELLO);
        AuthenticationHeader header =
                AuthenticationHeader.decode(bench.take().get(0).packet()).value();
        assertThat(header.isSignedWith(key)).isTrue();
        assertThat(PimCodec.decode(header.inner()).value()).isEqualTo(HELLO);
    }

    private void useKeys(AhKey... keys) {
        Authentication both = Authentication.of(List.of("core"), List.of(Prefix.host(bench.remote)), List.of(keys));
        bench.configure(config -> config.authentications(List.of(both)));
    }

    private static IpPacket sign(IpPacket packet, AhKey key) {
        return AuthenticationHeader.sign(packet, key, 1);
    }

    private static AhKey key(long spi, AhKey.Algorithm algorithm, String letter) {
        return AhKey.of(spi, algorithm, letter.repeat(algorithm.keyLength()).getBytes(StandardCharsets.US_ASCII));
    }
}
