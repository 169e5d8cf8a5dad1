package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.AnycastRp;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;

/** What a Register carries passes the same policy as native data, whether we send, receive or relay it. */
class EncapsulationTest extends Scenario {
    private List<Prefix> allGroups;
    private Address dr;

    @BeforeEach
    void nameTheDr() {
        allGroups = List.of(rig.addresses.prefix("239.0.0.0/8"));
        dr = address("10.8.0.254");
    }

    private IpPacket register(int dataBytes) {
        IpPacket data = UdpDatagram.of(1, 2, new byte[dataBytes]).toPacket(source, group, Rig.DATA_TTL);
        return PimCodec.encode(Register.of(data), dr, rp);
    }

    private long sentTowardTheRp() {
        return rpSide.sent(Object.class).stream()
                .filter(sent -> sent.packet().destination().equals(rp))
                .count();
    }

    @Test
    void aLocalSourceIsNotRegisteredAcrossABoundaryNorCopiedToTheRouter() {
        sender.sendsData(group);
        rpSide.configure(config -> config.boundaries(allGroups));
        sender.sendsData(group);
        assertThat(rig.entry(sender.address(), group).copyToRouter()).isFalse();
        clock.advance(2 * T_PERIODIC);
        assertThat(rpSide.messages(Register.class)).hasSize(1);

        rpSide.configure(config -> config.boundaries(List.of()));
        sender.sendsData(group);
        assertThat(rpSide.messages(Register.class)).hasSize(2);
    }

    @Test
    void aLocalSourceIsRegisteredOnlyAboveTheTtlThreshold() {
        rpSide.configure(config -> config.ttlThreshold(Rig.DATA_TTL));
        IntStream.range(0, 20).forEach(unused -> sender.sendsData(group));
        assertThat(rpSide.messages(Register.class)).isEmpty();
        assertThat(rig.entry(sender.address(), group).copyToRouter()).isFalse();

        rpSide.configure(config -> config.ttlThreshold(Rig.DATA_TTL - 1));
        receiver.sendsData(group);
        assertThat(rpSide.messages(Register.class)).hasSize(1);
    }

    @Test
    void aRegisterIsNotCopiedToAnAnycastPeerAcrossABoundary() {
        Address shared = address("10.7.0.1");
        rig.configure(config -> config.anycastRps(List.of(AnycastRp.of(shared, List.of(hosts.address(), rp)))));
        rig.rp(shared);
        rpSide.configure(config -> config.boundaries(allGroups));
        upstream.relays(Register.of(rig.packet(source, group)), dr, shared);
        assertThat(sentTowardTheRp()).isZero();
        assertThat(rig.drops(rpSide)).containsOnlyKeys("boundary");
    }

    @Test
    void anRpStopsRegistersThatComeInAcrossABoundaryOrFromABarredSource() {
        rig.rp(rpSide.address());
        receiver.joins(group);
        sourceSide.configure(config -> config.boundaries(allGroups));
        assertThat(upstream.relays(Register.of(rig.packet(source, group)), dr, rpSide.address()))
                .isEmpty();
        sourceSide.configure(config -> config.boundaries(List.of()).allowedSources(List.of(Prefix.host(dr))));
        assertThat(upstream.relays(Register.of(rig.packet(source, group)), dr, rpSide.address()))
                .isEmpty();

        assertThat(sourceSide.messages(RegisterStop.class)).hasSize(2);
        assertThat(rig.view().route(source, group)).isNull();
    }

    @Test
    void anRpDeliversNoControlMessageAndNothingFromItsOwnAddressOutOfARegister() {
        rig.rp(rpSide.address());
        receiver.joins(group);
        rig.clearLogs();
        for (IpPacket inner : List.of(
                MembershipCodec.encode(Query.of(group, List.of(), 0, false, 2, 125_000), source)
                        .withTtl(2),
                PimCodec.encode(Hello.builder().build(), source, group).withTtl(2),
                rig.packet(downlink.address(), group))) {
            upstream.relays(Register.of(inner), dr, rpSide.address());
        }
        assertThat(hosts.sent(Object.class)).isEmpty();
        assertThat(rig.drops(sourceSide)).containsEntry("register-of-unroutable-packet", 3L);
    }

    @Test
    void aRegisterStopFromBeyondABoundaryStopsNothing() {
        sender.sendsData(group);
        downlink.configure(config -> config.boundaries(allGroups));
        downstream.relays(RegisterStop.of(sender.address(), group), rp, hosts.address());
        sender.sendsData(group);
        assertThat(rpSide.messages(Register.class)).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"boundary in", "boundary out", "passive in", "passive out", "source in", "ttl out"})
    void aRelayedRegisterIsFilteredWholeSignedAndInFragments(String policy) {
        AhKey key = AhKey.of(256, AhKey.Algorithm.HMAC_SHA_1, new byte[20]);
        List<IpPacket> packets = new ArrayList<>(Fragments.splitAtSource(register(2000), 1500, 1));
        packets.add(register(100));
        packets.add(AuthenticationHeader.sign(register(100), key, 1));
        packets.forEach(upstream::sends);
        assertThat(sentTowardTheRp()).isEqualTo(4);

        rig.clearLogs();
        Lan filtered = policy.endsWith("in") ? sourceSide : rpSide;
        filtered.configure(config -> switch (policy.split(" ", 2)[0]) {
            case "boundary" -> config.boundaries(allGroups);
            case "passive" -> config.passive(true);
            case "source" -> config.allowedSources(List.of(Prefix.host(dr)));
            default -> config.ttlThreshold(Rig.DATA_TTL);
        });
        packets.forEach(upstream::sends);
        upstream.sends(Fragments.splitAtSource(register(2000), 1500, 2).get(1));
        assertThat(sentTowardTheRp()).isZero();
        assertThat(rig.drops(filtered)).isNotEmpty();
    }

    @Test
    void aFragmentMayOvertakeItsFirstWhereNothingIsFilteredButNeverOverwriteIt() {
        upstream.sends(Fragments.splitAtSource(register(2000), 1500, 1).get(1));
        assertThat(sentTowardTheRp()).isOne();

        List<IpPacket> tiny = Fragments.splitAtSource(register(100), register(0).headerLength() + 24, 2);
        tiny.subList(0, 2).forEach(upstream::sends);
        assertThat(sentTowardTheRp()).isOne();
        assertThat(rig.drops(sourceSide)).containsOnlyKeys("truncated", "fragment-over-headers");
    }

    @Test
    void onAFilteredLinkAFragmentPassesOnlyAfterItsOwnFirst() {
        sourceSide.configure(config -> config.allowedGroups(allGroups));
        Fragments.splitAtSource(register(2000), 1500, 1).forEach(upstream::sends);
        upstream.sends(Fragments.splitAtSource(register(2000), 1500, 2).get(1));
        assertThat(sentTowardTheRp()).isEqualTo(2);
        assertThat(rig.drops(sourceSide)).containsOnlyKeys("fragments-missing");
    }

    @Test
    void otherRelayedPimStopsWhereItWouldIfItWereForUs() {
        sourceSide.configure(config -> config.bsrBorder(true).boundaries(allGroups));
        upstream.relays(CandidateRpAdvertisement.of(dr, 1, 150, List.of()), dr, rp);
        upstream.relays(RegisterStop.of(source, group), dr, rp);
        upstream.relays(RegisterStop.of(source, address("238.1.1.1")), dr, rp);
        upstream.sends(PimCodec.encode(JoinPrune.graft(rp, List.of()), dr, rp).withTtl(9));

        assertThat(sentTowardTheRp()).isOne();
        assertThat(rig.drops(sourceSide)).containsOnlyKeys("bsr-border", "boundary", "bad-destination");
    }
}
