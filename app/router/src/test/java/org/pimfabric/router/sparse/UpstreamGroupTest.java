package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneShared;

import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;

/** RFC 7761 Figure 5. */
class UpstreamGroupTest extends UpstreamJoinTable {
    @Override
    Entry theJoin() {
        return joinShared(rp, group);
    }

    @Override
    Peer parent() {
        return rpNeighbor;
    }

    @Override
    Peer other() {
        return rpSibling;
    }

    @Override
    String rootPrefix() {
        return RPS;
    }

    @Test
    void joinedOnRpfPrimeChangesDueToAnAssert() {
        enterJoined();
        rpSibling.assertsShared(anySource, group, WORSE);
        assertThat(timeToJoin(rpSibling)).isLessThanOrEqualTo(OVERRIDE_INTERVAL);
        assertThat(rpNeighbor.received()).isEmpty();
    }

    @Test
    void isNotSuppressedByAJoinThatNamesAnotherRp() {
        enterJoined();
        rpSibling.sendsToward(rpNeighbor, joinShared(address("10.9.0.2"), group));
        assertThat(timeToJoin(rpNeighbor)).isEqualTo(T_PERIODIC);
    }

    @Test
    void movesToANewRpElsewhere() {
        Address newRp = address("10.8.0.9");
        receiver.joins(group);
        rig.clearLogs();
        rig.rp(newRp);
        assertThat(upstream.received()).containsExactly(joinShared(newRp, group));
        assertThat(rpNeighbor.received()).containsExactly(pruneShared(newRp, group));
    }

    @Test
    void namesANewRpBehindTheSameNeighbourAtOnce() {
        Address newRp = address("10.9.0.2");
        receiver.joins(group);
        rig.clearLogs();
        rig.rp(newRp);
        assertThat(rpNeighbor.received()).containsExactly(joinShared(newRp, group));
    }
}
