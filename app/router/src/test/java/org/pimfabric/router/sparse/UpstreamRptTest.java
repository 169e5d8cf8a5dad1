package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinRpt;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneRpt;
import static org.pimfabric.router.rig.Entry.pruneShared;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Scenario;

/** RFC 7761 Figure 7 and 4.5.6. Each test is one cell: a state, then an event. */
class UpstreamRptTest extends Scenario {
    @BeforeEach
    void shareTheUplink() {
        rpSibling.hello();
    }

    private void enterNotPruned() {
        downstream.sendsHolding(0xffff, joinShared(rp, group));
        rig.clearLogs();
    }

    private void enterPruned() {
        downstream.sendsHolding(0xffff, joinShared(rp, group), pruneRpt(source, group));
        rig.clearLogs();
    }

    private List<Entry> sentWithinTheOverrideInterval() {
        clock.advance(OVERRIDE_INTERVAL);
        return rpNeighbor.received();
    }

    @Test
    void rptNotJoinedOnPruneDesiredTrue() {
        downstream.sends(joinShared(rp, group), pruneRpt(source, group));
        assertThat(rpSide.messages(JoinPrune.class)).hasSize(1);
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group), pruneRpt(source, group));
    }

    @Test
    void rptNotJoinedOnPruneDesiredFalse() {
        downstream.sends(pruneRpt(source, group));
        downstream.sends(joinRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).isEmpty();
    }

    @Test
    void rptNotJoinedOnRptJoinDesiredFalse() {
        downstream.sends(join(source, group), pruneShared(rp, group));
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).isEmpty();
    }

    @Test
    void rptNotJoinedOnInheritedOlistNonNull() {
        downstream.sends(pruneRpt(source, group));
        receiver.joins(group);
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group));
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).endsWith(joinRpt(source, group));
    }

    @Test
    void prunedOnPruneDesiredTrue() {
        enterPruned();
        receiver.joinsExcept(group, source);
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).isEmpty();
    }

    @Test
    void prunedOnPruneDesiredFalse() {
        enterPruned();
        downstream.sends(joinRpt(source, group));
        assertThat(rpNeighbor.received()).containsExactly(joinRpt(source, group));
    }

    @Test
    void prunedOnRptJoinDesiredFalse() {
        enterPruned();
        downstream.sends(pruneShared(rp, group));
        assertThat(sentWithinTheOverrideInterval()).containsExactly(pruneShared(rp, group));
    }

    @Test
    void prunedOnInheritedOlistNonNull() {
        enterPruned();
        downstream.sends(join(source, group));
        upstream.sendsData(source, group);
        receiver.joins(group);
        assertThat(sentWithinTheOverrideInterval()).isEmpty();
    }

    @Test
    void notPrunedOnPruneDesiredTrue() {
        enterNotPruned();
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        downstream.sends(pruneRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).containsExactly(pruneRpt(source, group));
    }

    @Test
    void notPrunedOnPruneDesiredFalseOrInheritedOlistNonNull() {
        enterNotPruned();
        rpNeighbor.sendsData(source, group);
        receiver.joins(group);
        assertThat(sentWithinTheOverrideInterval()).isEmpty();
    }

    @Test
    void notPrunedOnRptJoinDesiredFalse() {
        enterNotPruned();
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        downstream.sends(pruneShared(rp, group));
        assertThat(sentWithinTheOverrideInterval()).containsExactly(pruneShared(rp, group));
    }

    @Test
    void notPrunedOnOverrideTimerExpires() {
        enterNotPruned();
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        clock.advance(10 * OVERRIDE_INTERVAL);
        assertThat(rpNeighbor.received()).containsExactly(joinRpt(source, group));
    }

    @Test
    void notPrunedOnSeePruneRpt() {
        enterNotPruned();
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        assertThat(rpNeighbor.received()).isEmpty();
        assertThat(sentWithinTheOverrideInterval()).containsExactly(joinRpt(source, group));
    }

    @Test
    void notPrunedOnSeeJoinRpt() {
        enterNotPruned();
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        rpSibling.sendsToward(rpNeighbor, joinRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).isEmpty();
    }

    @Test
    void notPrunedOnSeePruneOfTheSourceTree() {
        enterNotPruned();
        rpSibling.sendsToward(rpNeighbor, prune(source, group));
        assertThat(sentWithinTheOverrideInterval()).containsExactly(joinRpt(source, group));
    }

    @Test
    void notPrunedOnRpfPrimeRptBecomesRpfPrimeOfTheSharedTree() {
        enterNotPruned();
        rpSibling.asserts(source, group, WORSE);
        clock.advance(T_PERIODIC);
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group), pruneRpt(source, group));
        rig.clearLogs();
        rpSibling.sends(Assert.cancel(source, group));
        assertThat(sentWithinTheOverrideInterval()).containsExactly(joinRpt(source, group));
    }

    @Test
    void periodicJoinsCarryThePruneOfASourceThatHostsExclude() {
        receiver.joinsExcept(group, source);
        rig.clearLogs();
        clock.advance(T_PERIODIC);
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group), pruneRpt(source, group));
        assertThat(rpNeighbor.sendsData(source, group)).isEmpty();
        assertThat(rpNeighbor.sendsData(address("10.8.0.2"), group)).containsExactly(hosts);
    }

    @Test
    void anOverriddenPruneLeavesNoStateAndOneForAnotherRouterMakesNone() {
        enterNotPruned();
        rpNeighbor.sendsToward(rpSibling, pruneRpt(source, group));
        assertThat(rig.view().routeCount()).isOne();
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).containsExactly(joinRpt(source, group));
        assertThat(rig.view().routeCount()).isOne();
    }

    @Test
    void aPruneOfASourceThatWeTakeByJoiningItsRpIsOverridden() {
        downstream.sends(joinAll(rp));
        rig.clearLogs();
        rpSibling.sendsToward(rpNeighbor, pruneRpt(source, group));
        assertThat(sentWithinTheOverrideInterval()).containsExactly(joinRpt(source, group));
    }
}
