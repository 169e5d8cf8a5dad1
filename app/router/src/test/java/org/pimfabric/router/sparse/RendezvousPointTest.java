package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.prune;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.AnycastRp;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.rig.Sent;

/** RFC 7761 4.4.2 and RFC 4610. */
class RendezvousPointTest extends Scenario {
    private Address dr;

    @BeforeEach
    void becomeRp() {
        rp = rpSide.address();
        dr = address("10.8.0.254");
        rig.rp(rp);
    }

    private List<Lan> register(IpPacket packet) {
        return upstream.relays(Register.of(packet), dr, rp);
    }

    private IpPacket next() {
        return rig.packet(source, group);
    }

    private List<RegisterStop> stops() {
        return sourceSide.messages(RegisterStop.class);
    }

    @Test
    void forwardsRegisteredDataJoinsTheSourceAndThenStopsTheRegisters() {
        receiver.joins(group);
        IpPacket first = next();
        register(first);
        assertThat(hosts.data()).containsExactly(first.decremented());
        assertThat(upstream.received()).containsExactly(join(source, group));
        assertThat(stops()).isEmpty();

        IpPacket second = next();
        assertThat(upstream.sends(second)).containsExactly(hosts);
        assertThat(register(second)).isEmpty();
        assertThat(stops()).containsExactly(RegisterStop.of(source, group));
        assertThat(sourceSide.sent(RegisterStop.class).get(0).packet().source()).isEqualTo(rp);
    }

    @Test
    void losesNoRegisterThatTheSourceTreeHasOvertaken() {
        receiver.joins(group);
        List<IpPacket> packets = List.of(next(), next(), next(), next(), next());
        register(packets.get(0));
        packets.subList(3, 5).forEach(upstream::sends);
        packets.subList(1, 5).forEach(this::register);
        assertThat(hosts.data())
                .containsExactlyInAnyOrderElementsOf(
                        packets.stream().map(IpPacket::decremented).toList());
    }

    @Test
    void doublesNoPacketWhenRegistersAreAhead() {
        receiver.joins(group);
        List<IpPacket> packets = List.of(next(), next(), next(), next(), next());
        packets.subList(0, 4).forEach(this::register);
        packets.subList(1, 5).forEach(upstream::sends);
        register(packets.get(4));
        assertThat(hosts.data())
                .containsExactlyElementsOf(
                        packets.stream().map(IpPacket::decremented).toList());
        assertThat(rig.entry(source, group).iif()).isEqualTo(sourceSide.name());
    }

    @Test
    void stopsASourceThatNobodyWantsAndJoinsItWhenAReceiverComes() {
        register(next());
        assertThat(stops()).hasSize(1);
        assertThat(upstream.received()).isEmpty();
        clock.advance(KEEPALIVE_PERIOD - 1);
        receiver.joins(group);
        assertThat(upstream.received()).containsExactly(join(source, group));
    }

    @Test
    void aNullRegisterKeepsTheSourceKnownAndIsNotForwarded() {
        receiver.joins(group);
        assertThat(upstream.relays(Register.probe(source, group), dr, rp)).isEmpty();
        assertThat(upstream.received()).containsExactly(join(source, group));
        clock.advance(KEEPALIVE_PERIOD);
        assertThat(upstream.received()).endsWith(prune(source, group));
    }

    @Test
    void stopsRegistersForAnotherRpOrForSsm() {
        receiver.joins(group);
        receiver.joins(source, ssmGroup);
        assertThat(upstream.relays(Register.of(next()), dr, sourceSide.address()))
                .isEmpty();
        assertThat(register(rig.packet(source, ssmGroup))).isEmpty();
        assertThat(stops()).containsExactly(RegisterStop.of(source, group), RegisterStop.of(source, ssmGroup));
    }

    @Test
    void copiesDscpAndEcnFromTheOuterHeader() {
        receiver.joins(group);
        upstream.sends(PimCodec.encode(Register.of(next()), dr, rp).withTrafficClass(0xbb));
        assertThat(hosts.data().get(0).trafficClass()).isEqualTo(0xbb);
    }

    @Test
    void asDrRpAndLastHopItRegistersNothingAndLosesNothing() {
        downlink.host("10.0.3.100").joins(group);
        sender.streams(sender.address(), group);
        clock.advance(1_000 * SECOND);
        assertThat(downlink.data()).hasSize(1_001);
        assertThat(rpSide.messages(Register.class)).isEmpty();
    }

    private Address joinAnAnycastSet() {
        Address peer = address("10.9.0.7");
        rp = address("10.7.7.7");
        rig.configure(config -> config.anycastRps(List.of(AnycastRp.of(rp, List.of(rpSide.address(), peer)))));
        rig.rp(rp);
        return peer;
    }

    @Test
    void copiesADrsRegisterToItsAnycastPeers() {
        Address peer = joinAnAnycastSet();
        Register register = Register.of(next());
        upstream.sends(PimCodec.encode(register, dr, rp).withTtl(9));
        assertThat(rpSide.sent(Register.class))
                .extracting(
                        Sent::message,
                        sent -> sent.packet().source(),
                        sent -> sent.packet().destination(),
                        sent -> sent.packet().ttl())
                .containsExactly(tuple(register, rpSide.address(), peer, 8));
    }

    @Test
    void forwardsAnAnycastPeersRegisterAndCopiesItToNobody() {
        Address peer = joinAnAnycastSet();
        receiver.joins(group);
        assertThat(rpNeighbor.relays(Register.of(next()), peer, rpSide.address()))
                .containsExactly(hosts);
        assertThat(rpSide.messages(Register.class)).isEmpty();
    }

    @Test
    void registersItsOwnSourcesWithItsAnycastPeers() {
        Address peer = joinAnAnycastSet();
        sender.sendsData(group);
        assertThat(rpSide.sent(Register.class))
                .extracting(
                        sent -> sent.packet().source(), sent -> sent.packet().destination())
                .containsExactly(tuple(rpSide.address(), peer));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void onlyTheFirstBorderRouterMayRegisterASourceIfTheBorderBitIsOn(boolean borderBit) {
        rig.configure(config -> config.borderBit(borderBit));
        receiver.joins(group);
        Address second = address("10.8.0.253");
        assertThat(upstream.relays(Register.of(next()).withBorder(true), dr, rp))
                .containsExactly(hosts);
        assertThat(upstream.relays(Register.of(next()).withBorder(true), second, rp))
                .hasSize(borderBit ? 0 : 1);
        assertThat(upstream.relays(Register.of(next()), second, rp)).containsExactly(hosts);
        assertThat(upstream.relays(Register.of(next()).withBorder(true), dr, rp))
                .containsExactly(hosts);
    }

    @Test
    void aStoppedSourceIsKeptForThreeSuppressionTimesAndAProbeTime() {
        rig.configure(config -> config.timers(
                PimTimers.builder().registerSuppressionTime(100 * SECOND).build()));
        register(next());
        assertThat(rig.view().route(source, group).expires()).isEqualTo(305 * SECOND);
    }

    @Test
    void registersWithDataAreLimitedEachSecondAndProbesAreNot() {
        rig.configure(
                config -> config.limits(Limits.builder().registersPerSecond(1).build()));
        register(next());
        register(next());
        upstream.relays(Register.probe(source, group), dr, rp);
        upstream.relays(Register.probe(source, group), dr, rp);
        assertThat(stops()).hasSize(3);
        assertThat(rig.drops(sourceSide)).containsOnly(Map.entry("limit-registers", 1L));
    }

    @Test
    void eachReasonToRefuseARegisterHasItsCounter() {
        rig.configure(config -> config.allowedRegisterSenders(List.of(Prefix.host(source))));
        register(next());
        register(rig.packet(source, ssmGroup));
        assertThat(rig.drops(sourceSide)).containsOnlyKeys("register-not-allowed", "register-but-not-rp");
    }
}
