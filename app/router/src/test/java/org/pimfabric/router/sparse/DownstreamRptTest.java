package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.joinRpt;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneRpt;
import static org.pimfabric.router.rig.Entry.pruneShared;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Scenario;

/**
 * RFC 7761 Figure 4. Each test is one cell: a state, then an event. The two temporary states last only from a
 * Join(*,G) to the end of its message, so their events are the entries that follow it.
 */
class DownstreamRptTest extends Scenario {
    @BeforeEach
    void joinTheSharedTree() {
        rival.hello();
        downstream.sendsHolding(0xffff, joinShared(rp, group));
    }

    private boolean forwards() {
        return rpNeighbor.sendsData(source, group).contains(downlink);
    }

    private void enterPrunePending() {
        downstream.sendsHolding(30, pruneRpt(source, group));
    }

    private void enterPrune() {
        enterPrunePending();
        clock.advance(JP_OVERRIDE_INTERVAL);
    }

    private void assertChangesAfter(long time, boolean forwardsThen) {
        clock.advance(time - 1);
        assertThat(forwards()).isNotEqualTo(forwardsThen);
        clock.advance(1);
        assertThat(forwards()).isEqualTo(forwardsThen);
    }

    private void assertNoInfo() {
        assertThat(forwards()).isTrue();
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(forwards()).isTrue();
    }

    private void assertStillPruned() {
        assertChangesAfter(30 * SECOND - JP_OVERRIDE_INTERVAL, true);
    }

    /** Sends the group twice in one message, the only way to put these entries after a Join(*,G). */
    private void joinSharedThen(Entry... entries) {
        List<JoinPrune.GroupSet> sets = new ArrayList<>(Entry.groupSets(joinShared(rp, group)));
        sets.addAll(Entry.groupSets(entries));
        downstream.sends(JoinPrune.of(downlink.linkAddress(), 60, sets));
    }

    @Test
    void noInfoOnReceiveSharedJoin() {
        downstream.sends(joinShared(rp, group));
        assertNoInfo();
    }

    @Test
    void noInfoOnReceiveJoinRpt() {
        downstream.sends(joinRpt(source, group));
        assertNoInfo();
    }

    @Test
    void noInfoOnReceivePruneRpt() {
        enterPrunePending();
        assertChangesAfter(JP_OVERRIDE_INTERVAL, false);
    }

    @Test
    void noInfoOnReceivePruneRptFromTheOnlyNeighbour() {
        rival.saysGoodbye();
        enterPrunePending();
        assertThat(forwards()).isFalse();
    }

    @Test
    void noInfoOnEndOfMessage() {
        downstream.sends(joinShared(rp, group), pruneRpt(address("10.8.0.2"), group));
        assertNoInfo();
    }

    @Test
    void noInfoHasNoPrunePendingTimerAndNoExpiryTimer() {
        enterPrunePending();
        rival.sends(joinRpt(source, group));
        assertNoInfo();
        downstream.sendsHolding(10, pruneRpt(source, group));
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertChangesAfter(10 * SECOND - JP_OVERRIDE_INTERVAL, true);
    }

    @Test
    void pruneOnReceiveSharedJoinAndPruneTmpOnEndOfMessage() {
        enterPrune();
        downstream.sends(joinShared(rp, group));
        assertNoInfo();
    }

    @Test
    void pruneOnReceiveJoinRpt() {
        enterPrune();
        rival.sends(joinRpt(source, group));
        assertNoInfo();
    }

    @Test
    void pruneOnReceivePruneRpt() {
        enterPrune();
        downstream.sendsHolding(60, pruneRpt(source, group));
        downstream.sendsHolding(5, pruneRpt(source, group));
        assertChangesAfter(60 * SECOND, true);
    }

    @Test
    void pruneOnEndOfMessage() {
        enterPrune();
        downstream.sends(joinShared(rp, address("239.2.2.2")));
        assertStillPruned();
    }

    @Test
    void pruneHasNoPrunePendingTimer() {
        enterPrune();
        clock.advance(2 * JP_OVERRIDE_INTERVAL);
        assertThat(forwards()).isFalse();
        assertThat(downlink.pruneEchoes()).isEmpty();
    }

    @Test
    void pruneOnExpiryTimerExpires() {
        enterPrune();
        assertStillPruned();
    }

    @Test
    void prunePendingOnReceiveSharedJoinAndPrunePendingTmpOnEndOfMessage() {
        enterPrunePending();
        rival.sends(joinShared(rp, group));
        assertNoInfo();
    }

    @Test
    void prunePendingOnReceiveJoinRpt() {
        enterPrunePending();
        rival.sends(joinRpt(source, group));
        assertNoInfo();
    }

    @Test
    void prunePendingOnReceivePruneRpt() {
        enterPrunePending();
        clock.advance(SECOND);
        rival.sends(pruneRpt(source, group));
        assertChangesAfter(JP_OVERRIDE_INTERVAL - SECOND, false);
        assertStillPruned();
    }

    @Test
    void prunePendingOnEndOfMessage() {
        enterPrunePending();
        rival.sends(joinShared(rp, address("239.2.2.2")));
        assertChangesAfter(JP_OVERRIDE_INTERVAL, false);
    }

    @Test
    void prunePendingOnPrunePendingTimerExpires() {
        enterPrune();
        assertThat(forwards()).isFalse();
        assertThat(rpNeighbor.received()).endsWith(pruneRpt(source, group));
    }

    @Test
    void prunePendingOnExpiryTimerExpires() {
        downstream.sendsHolding(1, pruneRpt(source, group));
        clock.advance(SECOND);
        assertNoInfo();
    }

    @Test
    void pruneTmpOnReceivePruneRpt() {
        enterPrune();
        joinSharedThen(pruneRpt(source, group));
        assertChangesAfter(60 * SECOND, true);
    }

    @Test
    void pruneTmpOnReceiveSharedJoin() {
        enterPrune();
        joinSharedThen(joinShared(rp, group), pruneRpt(source, group));
        assertThat(forwards()).isFalse();
    }

    @Test
    void pruneTmpOnReceiveJoinRpt() {
        enterPrune();
        joinSharedThen(joinRpt(source, group), pruneRpt(source, group));
        assertThat(forwards()).isFalse();
    }

    @Test
    void pruneTmpTakesNoTimeSoNoTimerExpiresAndNothingIsSent() {
        enterPrune();
        rig.clearLogs();
        joinSharedThen(pruneRpt(source, group));
        assertThat(rpNeighbor.received()).isEmpty();
    }

    @Test
    void prunePendingTmpOnReceivePruneRpt() {
        enterPrunePending();
        joinSharedThen(pruneRpt(source, group));
        assertChangesAfter(JP_OVERRIDE_INTERVAL, false);
        assertChangesAfter(60 * SECOND - JP_OVERRIDE_INTERVAL, true);
    }

    @Test
    void prunePendingTmpOnReceiveSharedJoin() {
        enterPrunePending();
        clock.advance(SECOND);
        joinSharedThen(joinShared(rp, group), pruneRpt(source, group));
        assertChangesAfter(JP_OVERRIDE_INTERVAL - SECOND, false);
    }

    @Test
    void prunePendingTmpOnReceiveJoinRpt() {
        enterPrunePending();
        clock.advance(SECOND);
        joinSharedThen(joinRpt(source, group), pruneRpt(source, group));
        assertChangesAfter(JP_OVERRIDE_INTERVAL - SECOND, false);
    }

    @Test
    void prunePendingTmpTakesNoTimeSoNoTimerExpires() {
        enterPrunePending();
        clock.advance(JP_OVERRIDE_INTERVAL - 1);
        joinSharedThen(pruneRpt(source, group));
        assertChangesAfter(1, false);
    }

    @Test
    void aPruneOfTheSharedTreeLeavesTheStateAlone() {
        enterPrune();
        downstream.sends(pruneShared(rp, group));
        assertThat(forwards()).isFalse();
    }
}
