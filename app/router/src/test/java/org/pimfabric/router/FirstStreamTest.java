package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.prune;

import org.junit.jupiter.api.Test;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.rig.Scenario;

/** The shortest ways from a source to a receiver. */
class FirstStreamTest extends Scenario {
    @Test
    void deliversAChannelFromJoinUntilLeave() {
        receiver.joins(source, ssmGroup);
        clock.advance(HOLDTIME * 2);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);

        receiver.leaves(source, ssmGroup);
        clock.advance(LEAVE_LATENCY);
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();
        assertThat(upstream.received()).startsWith(join(source, ssmGroup)).endsWith(prune(source, ssmGroup));
    }

    @Test
    void registersTheFirstPacketOfALocalSource() {
        sender.sendsData(group);

        assertThat(rpNeighbor.heard(Register.class))
                .extracting(Register::source)
                .containsExactly(sender.address());
    }
}
