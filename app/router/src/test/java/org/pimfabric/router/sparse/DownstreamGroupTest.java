package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneShared;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;

/** RFC 7761 Figure 2. */
class DownstreamGroupTest extends DownstreamJoinTable {
    @Override
    Entry theJoin() {
        return joinShared(rp, group);
    }

    @Override
    Peer feeder() {
        return rpNeighbor;
    }

    @Test
    void dropsAJoinThatNamesAnotherRpAndKeepsTheRestOfTheSet() {
        downstream.sends(joinShared(address("10.9.0.2"), group), join(source, group));
        assertThat(rpNeighbor.received()).isEmpty();
        assertThat(upstream.received()).containsExactly(join(source, group));
        assertThat(rig.drops(downlink)).containsEntry("join-names-another-rp", 1L);
    }

    @Test
    void obeysAPruneThatNamesAnotherRpOrNone() {
        for (Address named : List.of(address("10.9.0.2"), anySource)) {
            downstream.sends(theJoin());
            downstream.sends(pruneShared(named, group));
            clock.advance(JP_OVERRIDE_INTERVAL);
            assertThat(rig.view().routeCount()).isZero();
        }
    }
}
