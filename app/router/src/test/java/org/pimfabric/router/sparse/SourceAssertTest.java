package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.prune;

import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;

/** RFC 7761 Figure 8. */
class SourceAssertTest extends AssertTable {
    @Override
    Entry theJoin() {
        return join(source, group);
    }

    @Override
    Peer parent() {
        return upstream;
    }

    @Override
    Peer other() {
        return sibling;
    }

    @Override
    String rootPrefix() {
        return SOURCES;
    }

    @Override
    Address named() {
        return source;
    }

    @Override
    boolean rpt() {
        return false;
    }

    @Test
    void noInfoOnReceiveAssertWithRptBitSetAndCouldAssert() {
        rival.assertsShared(source, group, 0);
        assertThat(sent()).containsExactly(withMetric(Rig.METRIC));
    }

    @Test
    void actionA6SetsTheSptBit() {
        Address silent = address("10.8.0.2");
        downstream.sends(join(silent, group));
        sibling.asserts(silent, group, WORSE);
        assertThat(rig.view().route(silent, group).sptBit()).isTrue();
    }

    @Test
    void theWinnerServesMembersThoughItIsNotDr() {
        enterWinner();
        rival.hello(options -> options.drPriority(100));
        downlink.host("10.0.3.100").joins(source, group);
        downstream.sends(prune(source, group));
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(forwards()).isTrue();
    }
}
