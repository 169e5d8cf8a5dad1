package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinShared;

import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;

/** RFC 7761 Figure 9. */
class GroupAssertTest extends AssertTable {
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

    @Override
    Address named() {
        return anySource;
    }

    @Override
    boolean rpt() {
        return true;
    }

    @Test
    void anAssertThatTheSourcesMachineTakesLeavesTheGroupsAlone() {
        rival.asserts(source, group, WORSE);
        assertThat(state()).isEmpty();
        assertThat(forwards()).isFalse();
        assertThat(rpNeighbor.sendsData(address("10.8.0.2"), group)).containsExactly(downlink);
    }

    @Test
    void aSharedTreeAssertMayNameASource() {
        rival.assertsShared(source, group, BETTER);
        assertLoserTo(rival);
    }

    /** RFC 4601 Figure 11. */
    @Test
    void loserOnReceiveJoinOfEveryGroupOfTheRp() {
        enterLoser();
        downstream.sends(joinAll(rp));
        assertNoInfo();
    }
}
