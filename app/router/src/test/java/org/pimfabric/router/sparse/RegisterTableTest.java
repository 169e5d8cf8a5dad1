package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.TooBig;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.RouteView;

/** RFC 7761 Figure 1. Each test is one cell: a state, then an event. */
class RegisterTableTest extends Scenario {
    private static final long PROBE_TIME = 5 * SECOND;

    private List<Register> registers() {
        return rpSide.messages(Register.class);
    }

    private boolean registersData() {
        rig.clearLogs();
        sender.sendsData(group);
        return registers().stream().anyMatch(register -> !register.isNull());
    }

    private void stop() {
        rpNeighbor.relays(RegisterStop.of(sender.address(), group), rp, hosts.address());
    }

    private void loseDr() {
        hosts.peer("10.0.4.2").hello(options -> options.drPriority(100));
    }

    private long timeToProbe() {
        rig.clearLogs();
        return clock.await(() -> !registers().isEmpty(), 100 * SECOND);
    }

    private void enterJoin() {
        sender.sendsData(group);
    }

    private void enterPrune() {
        enterJoin();
        stop();
    }

    private void enterJoinPending() {
        enterPrune();
        timeToProbe();
    }

    private RouteView.Register state() {
        return rig.view().route(sender.address(), group).register();
    }

    private void assertNoInfo() {
        assertThat(registersData()).isFalse();
        assertThat(state()).isEqualTo(RouteView.Register.NO_INFO);
        clock.advance(100 * SECOND);
        assertThat(registers()).isEmpty();
    }

    private void assertRegistersOnlyWithANewRp() {
        Address newRp = address("10.9.0.2");
        rig.rp(newRp);
        assertThat(registersData()).isTrue();
        clock.advance(100 * SECOND);
        assertThat(rpSide.sent(Register.class))
                .extracting(sent -> sent.packet().destination())
                .containsExactly(newRp);
    }

    @Test
    void noInfoOnCouldRegisterTrue() {
        IpPacket first = rig.packet(sender.address(), group);
        sender.sends(first);
        assertThat(registers()).containsExactly(Register.of(first.decremented()));
        IpPacket outer = rpSide.sent(Register.class).get(0).packet();
        assertThat(List.of(outer.source(), outer.destination())).containsExactly(hosts.address(), rp);
    }

    @Test
    void noInfoOnCouldRegisterFalseAndItHasNoTimer() {
        loseDr();
        assertNoInfo();
    }

    @Test
    void noInfoOnRegisterStopReceived() {
        stop();
        assertThat(registersData()).isTrue();
    }

    @Test
    void noInfoOnRpChanged() {
        loseDr();
        enterJoin();
        rig.rp(address("10.9.0.2"));
        assertNoInfo();
    }

    @Test
    void joinHasNoRegisterStopTimer() {
        enterJoin();
        clock.advance(100 * SECOND);
        assertThat(registers()).hasSize(1);
        assertThat(state()).isEqualTo(RouteView.Register.JOIN);
    }

    @Test
    void joinOnCouldRegisterTrue() {
        enterJoin();
        assertThat(registersData()).isTrue();
        assertThat(registers()).hasSize(1);
    }

    @Test
    void joinOnCouldRegisterFalse() {
        enterJoin();
        loseDr();
        assertNoInfo();
    }

    @Test
    void joinOnRegisterStopReceived() {
        enterPrune();
        assertThat(registersData()).isFalse();
        assertThat(rig.entry(sender.address(), group).copyToRouter()).isFalse();
        assertThat(timeToProbe()).isBetween(25 * SECOND, 85 * SECOND);
    }

    @Test
    void joinOnRpChanged() {
        enterJoin();
        assertRegistersOnlyWithANewRp();
    }

    @Test
    void joinPendingOnRegisterStopTimerExpires() {
        enterJoinPending();
        clock.advance(PROBE_TIME - 1);
        assertThat(registersData()).isFalse();
        clock.advance(1);
        assertThat(registersData()).isTrue();
    }

    @Test
    void joinPendingOnCouldRegisterTrue() {
        enterJoinPending();
        assertThat(registersData()).isFalse();
        assertThat(state()).isEqualTo(RouteView.Register.JOIN_PENDING);
    }

    @Test
    void joinPendingOnCouldRegisterFalse() {
        enterJoinPending();
        loseDr();
        assertNoInfo();
    }

    @Test
    void joinPendingOnRegisterStopReceived() {
        enterJoinPending();
        stop();
        assertThat(state()).isEqualTo(RouteView.Register.PRUNE);
        assertThat(timeToProbe()).isBetween(25 * SECOND, 85 * SECOND);
    }

    @Test
    void joinPendingOnRpChanged() {
        enterJoinPending();
        assertRegistersOnlyWithANewRp();
    }

    @Test
    void pruneOnRegisterStopTimerExpires() {
        enterJoinPending();
        assertThat(registers())
                .extracting(Register::isNull, Register::source, Register::group)
                .containsExactly(tuple(true, sender.address(), group));
    }

    @Test
    void pruneOnCouldRegisterTrue() {
        enterPrune();
        assertThat(registersData()).isFalse();
        assertThat(state()).isEqualTo(RouteView.Register.PRUNE);
    }

    @Test
    void pruneOnCouldRegisterFalse() {
        enterPrune();
        loseDr();
        assertNoInfo();
    }

    @Test
    void pruneOnRegisterStopReceived() {
        enterPrune();
        rig.clearLogs();
        clock.every(SECOND, this::stop);
        assertThat(timeToProbe()).isLessThanOrEqualTo(85 * SECOND);
    }

    @Test
    void pruneOnRpChanged() {
        enterPrune();
        assertRegistersOnlyWithANewRp();
    }

    @Test
    void aRegisterStopForEverySourceSparesThoseThatStartLater() {
        enterJoin();
        rpNeighbor.relays(RegisterStop.of(anySource, group), rp, hosts.address());
        assertThat(registersData()).isFalse();
        receiver.sendsData(group);
        assertThat(registers()).hasSize(1);
    }

    @Test
    void copiesDscpAndEcnToTheOuterHeader() {
        sender.sends(rig.packet(sender.address(), group).withTrafficClass(0xb9));
        assertThat(rpSide.sent(Register.class).get(0).packet().trafficClass()).isEqualTo(0xb9);
    }

    @Test
    void registersNeitherSsmNorAPacketWhoseTtlIsSpent() {
        sender.sendsData(ssmGroup);
        sender.sends(rig.packet(sender.address(), group).withTtl(1));
        assertThat(registers()).isEmpty();
    }

    @Test
    void cutsUpAFullSizePacketOrSaysThatItIsTooBig() {
        byte[] payload = new byte[1500 - family.ipHeaderLength() - 8];
        sender.sends(UdpDatagram.of(5000, 5000, payload).toPacket(sender.address(), group, Rig.DATA_TTL));
        assertThat(rpSide.sent(Object.class)).allMatch(sent -> sent.packet().length() <= 1500);
        if (family == Family.IPV4) {
            assertThat(registers())
                    .hasSize(2)
                    .allMatch(register -> register.packet().isFragment());
        } else {
            assertThat(hosts.messages(IpPacket.class))
                    .filteredOn(TooBig::carriedBy)
                    .extracting(packet -> TooBig.decode(packet).value().mtu())
                    .containsExactly(1452);
        }
    }

    @Test
    void servesLocalMembersOnceWhileItRegisters() {
        downlink.host("10.0.3.100").joins(group);
        for (int packet = 0; packet < 3; packet++) {
            assertThat(sender.sendsData(group)).containsExactly(downlink);
        }
        assertThat(registers()).hasSize(3);
    }
}
