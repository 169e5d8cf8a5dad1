package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Scenario;

/** RFC 7761 4.9.5.1 and 4.8.1: entries that mean nothing are counted, and change nothing. */
class UnsoundEntriesTest extends Scenario {
    @Test
    void sentToUsTheyMakeNoState() {
        downstream.sends(
                new Entry(true, EncodedGroup.of(group), EncodedSource.of(rp, true, true, false)),
                new Entry(true, EncodedGroup.of(family.allGroups()), EncodedSource.sourceTree(source)),
                join(ssmGroup, group),
                pruneRpt(source, ssmGroup));
        assertThat(rig.view().routeCount()).isZero();
        assertThat(rig.drops(downlink))
                .containsOnly(Map.entry("bad-join-prune-entry", 3L), Map.entry("shared-tree-in-ssm-range", 1L));
    }

    @Test
    void overheardTheyNeitherSuppressOurJoinNorCallForOne() {
        receiver.joins(group);
        rpSibling.hello();
        rig.clearLogs();
        Entry withoutRptBit = new Entry(true, EncodedGroup.of(group), EncodedSource.of(rp, true, true, false));
        rpSibling.sendsToward(rpNeighbor, withoutRptBit.opposite());
        clock.advance(OVERRIDE_INTERVAL);
        assertThat(rpNeighbor.received()).isEmpty();
        rpSibling.sendsToward(rpNeighbor, withoutRptBit);
        clock.advance(T_PERIODIC - OVERRIDE_INTERVAL);
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group));
    }
}
