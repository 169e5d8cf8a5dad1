package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.rig.Host;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Scenario;

/** The sender's subnet is on {@code hosts} and on {@code twin}. Only its data shows where it is: it answers no ARP. */
class SharedSubnetTest extends Scenario {
    private Lan twin;
    private Address mover;
    private Host onFirst;
    private Host onTwin;

    @BeforeEach
    void addTheTwin() {
        twin = rig.lan("twin", "10.0.4.11");
        mover = address("10.0.4.50");
        onFirst = sender;
        onTwin = twin.host("10.0.4.66");
        clock.every(5 * SECOND, rig::reportCounters);
        downstream.sendsHolding(PimMessage.HOLD_FOREVER, join(mover, ssmGroup));
    }

    /** Sends 100 packets a second, and returns how many reached the downlink. */
    private int send(Host from, Address to, int packets) {
        int before = downlink.data().size();
        for (int sent = 0; sent < packets; sent++) {
            from.sendsData(mover, to);
            clock.advance(10);
        }
        return downlink.data().size() - before;
    }

    @Test
    void aSourceStaysWhereItIsWhenAnotherPortComesUp() {
        twin.goesDown();
        assertThat(send(onFirst, ssmGroup, 10)).isEqualTo(10);
        twin.comesUp();
        assertThat(send(onFirst, ssmGroup, 100)).isEqualTo(100);
    }

    @Test
    void aSourceStaysWhereAnEarlierRunHadIt() {
        ForwardingEntry entry = ForwardingEntry.of(
                ForwardingEntry.Tree.SOURCE, twin.name(), List.of(downlink.name()), List.of(), false, List.of());
        Address other = address("232.1.1.2");
        twin.goesDown();
        rig.act(router -> router.adopt(Map.of(SourceGroup.of(mover, other), entry)));
        downstream.sendsHolding(PimMessage.HOLD_FOREVER, join(mover, other));
        assertThat(rig.entry(mover, other)).isEqualTo(entry);
        twin.comesUp();
        assertThat(send(onTwin, other, 12_000)).isEqualTo(12_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"232.1.1.1", "239.1.1.1", "238.1.1.1"})
    void aSourceIsFollowedThereAndBack(String groupText) {
        rig.configure(config -> config.denseGroups(List.of(rig.addresses.prefix("238.0.0.0/8"))));
        Address to = address(groupText);
        downlink.host("10.0.3.100").joins(mover, to);
        assertThat(send(onFirst, to, 200)).isEqualTo(200);
        assertThat(send(onTwin, to, 200)).isBetween(145, 200);
        assertThat(send(onFirst, to, 200)).isBetween(145, 200);
        assertThat(send(onFirst, to, 200)).isEqualTo(200);
    }

    @Test
    void aCopyOnAnotherPortTakesNothingUntilTheSourceStops() {
        send(onFirst, ssmGroup, 10);
        clock.every(10, () -> onTwin.sendsData(mover, ssmGroup));
        assertThat(send(onFirst, ssmGroup, 3_000)).isEqualTo(3_000);
        assertThat(rig.entry(mover, ssmGroup).dropOn()).containsExactly(twin.name());
        assertThat(rig.entry(mover, ssmGroup).copyToRouter()).isFalse();

        clock.advance(15 * SECOND);
        assertThat(rig.entry(mover, ssmGroup).iif()).isEqualTo(twin.name());
    }

    @Test
    void eachStreamOfASourceMayUseItsOwnPort() {
        Address other = address("232.1.1.2");
        downstream.sends(join(mover, other));
        clock.every(10, () -> onFirst.sendsData(mover, ssmGroup));
        send(onTwin, other, 100);
        assertThat(send(onTwin, other, 1_000)).isEqualTo(2_000);
    }

    @Test
    void aRouterOnAnotherPortGetsEveryStreamUnchanged() {
        Peer router = twin.peer("10.0.4.2").hello();
        for (Address to : List.of(address("232.9.9.9"), group, address("238.0.0.1"))) {
            for (int count = 0; count < 2; count++) {
                IpPacket packet = rig.packet(sender.address(), to);
                assertThat(sender.sends(packet)).containsExactly(twin);
                assertThat(twin.data()).endsWith(packet);
            }
        }
        router.saysGoodbye();
        assertThat(sender.sendsData(group)).isEmpty();
    }

    @Test
    void theDrOnAnotherPortIsLeftToRegister() {
        Peer dr = twin.peer("10.0.4.2").hello(hello -> hello.drPriority(100));
        assertThat(sender.sendsData(group)).containsExactly(twin);
        assertThat(rpSide.messages(Register.class)).isEmpty();
        dr.saysGoodbye();
        sender.sendsData(group);
        assertThat(rpSide.messages(Register.class)).hasSize(1);
    }
}
