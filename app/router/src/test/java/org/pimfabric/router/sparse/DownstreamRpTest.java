package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.joinAll;

import org.junit.jupiter.api.Test;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;

/** RFC 4601 Figure 2: (*,*,RP). */
class DownstreamRpTest extends DownstreamJoinTable {
    @Override
    Entry theJoin() {
        return joinAll(rp);
    }

    @Override
    Peer feeder() {
        return rpNeighbor;
    }

    @Test
    void pullsOnlyThatRpsGroups() {
        downstream.sends(theJoin());
        assertThat(rpNeighbor.sendsData(source, address("239.7.7.7"))).containsExactly(downlink);
        assertThat(rpNeighbor.sendsData(source, address("238.7.7.7"))).isEmpty();
    }
}
