package org.pimfabric.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.simulator.network.Hardware;
import org.pimfabric.simulator.network.Host;
import org.pimfabric.simulator.network.Node;
import org.pimfabric.simulator.network.Outage;

/** One router between a source and two hosts, with a stream of 50 packets a second to the first of them. */
class ControlChannelTest extends Story {
    private static final int EVERY_SWITCH = Hardware.PROMPT.switches();

    private Address group;
    private Node router;
    private Host source;
    private Host member;
    private Host other;

    @BeforeEach
    void startAStream() {
        group = Groups.SSM.group(family, 1);
        source = network.host("source", network.lan("source"));
        member = network.host("member", network.lan("member"));
        other = network.host("other", network.lan("other"));
        router = router("r", source.lan(), member.lan(), other.lan());
        start();
        join(member);
        source.streams(group, 20);
        network.advance(10 * SECOND);
    }

    private void join(Host host) {
        host.joinsOnly(group, List.of(source.address(family)));
    }

    @Test
    void anOutageLongerThanAMembershipCostsNoPacketAndNoFlowMod() {
        int before = router.flowMods();
        router.faults().begin(new Outage(EVERY_SWITCH, 5 * MINUTE, Outage.Damage.NONE));

        assertDelivered(watch(6 * MINUTE), member);
        assertThat(router.flowMods()).isEqualTo(before);
    }

    @Test
    void soDoesAPause() {
        int before = router.flowMods();
        router.faults().pause(5 * MINUTE);

        assertDelivered(watch(6 * MINUTE), member);
        assertThat(router.flowMods()).isEqualTo(before);
    }

    @Test
    void aJoinAndALeaveThatWereMissedTakeEffectAfterTheReturn() {
        router.faults().begin(new Outage(EVERY_SWITCH, MINUTE, Outage.Damage.NONE));
        member.leaves(group);
        join(other);
        assertThat(watch(MINUTE))
                .allSatisfy(trip -> assertThat(trip.lans()).containsExactly(source.lan(), member.lan()));

        network.advance(20 * SECOND);
        assertThat(watch(5 * SECOND))
                .allSatisfy(trip -> assertThat(trip.lans()).containsExactly(source.lan(), other.lan()));
    }

    @Test
    void switchesThatComeBackEmptyAreFilledAgain() {
        join(other);
        network.advance(SECOND);
        router.faults().begin(new Outage(EVERY_SWITCH, 0, Outage.Damage.EMPTIED));
        assertThat(watch(2 * SECOND))
                .anySatisfy(trip -> assertThat(trip.receivedBy).isEmpty());

        network.advance(20 * SECOND);
        assertDelivered(watch(5 * SECOND), member, other);
    }
}
