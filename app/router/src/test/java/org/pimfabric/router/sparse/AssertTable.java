package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.AssertView;

/** The cells that the (S,G) and (*,G) Assert tables share. Each test is one cell: a state, then an event. */
abstract class AssertTable extends Scenario {
    abstract Entry theJoin();

    /** Returns RPF'. */
    abstract Peer parent();

    /** Returns another router on the RPF interface. */
    abstract Peer other();

    abstract String rootPrefix();

    /** Returns the source that this tree's Asserts name, unless data has set them off. */
    abstract Address named();

    abstract boolean rpt();

    @BeforeEach
    void forwardOntoASharedLink() {
        rival.hello();
        other().hello();
        downstream.sendsHolding(0xffff, theJoin());
        parent().sendsData(source, group);
        rig.clearLogs();
    }

    Assert withMetric(long metric) {
        return Assert.of(named(), group, rpt(), Rig.PREFERENCE, metric);
    }

    boolean forwards() {
        return parent().sendsData(source, group).contains(downlink);
    }

    List<Assert> sent() {
        return downlink.messages(Assert.class);
    }

    List<AssertView> state() {
        return rig.view().route(rpt() ? null : source, group).asserts();
    }

    void enterWinner() {
        rival.sends(withMetric(WORSE));
        rig.clearLogs();
    }

    /** A member keeps the tree joined, so that losing changes nothing else. */
    void enterLoser() {
        hosts.peer("10.0.4.2").hello().sendsHolding(0xffff, theJoin());
        rival.sends(withMetric(BETTER));
        rig.clearLogs();
    }

    void assertLoserTo(Peer winner) {
        assertThat(state())
                .extracting(AssertView::winner, AssertView::expires)
                .containsExactly(tuple(winner.linkAddress(), ASSERT_TIME));
        assertThat(forwards()).isFalse();
    }

    void assertNoInfo() {
        assertThat(state()).isEmpty();
        assertThat(forwards()).isTrue();
    }

    @Test
    void noInfoOnReceiveInferiorAssert() {
        rival.sends(withMetric(WORSE));
        assertThat(sent()).containsExactly(withMetric(Rig.METRIC));
        assertThat(forwards()).isTrue();
    }

    @Test
    void aWinnerAssertsAgainAfterItsMessagesWereLost() {
        enterWinner();
        rig.act(router -> router.contactLost(downlink.name()));
        rig.act(router -> router.contactRegained(downlink.name(), true));
        assertThat(sent()).containsExactly(withMetric(Rig.METRIC));
    }

    @Test
    void noInfoOnDataArrivesAndCouldAssert() {
        assertThat(rival.sendsData(source, group)).isEmpty();
        rival.sendsData(source, group);
        assertThat(sent()).containsExactly(Assert.of(source, group, rpt(), Rig.PREFERENCE, Rig.METRIC));
        assertThat(rig.entry(source, group).dropOn()).containsExactly(downlink.name());
    }

    @Test
    void noInfoOnReceiveAcceptableAssertAndTrackingDesired() {
        rival.sends(withMetric(BETTER));
        assertLoserTo(rival);
        assertThat(sent()).isEmpty();
        assertThat(parent().received()).contains(theJoin().opposite());
    }

    @Test
    void noInfoIgnoresAnAssertWhereNothingIsWanted() {
        hosts.peer("10.0.4.2").hello().sends(withMetric(BETTER));
        assertNoInfo();
    }

    @Test
    void winnerOnAssertTimerExpires() {
        enterWinner();
        assertThat(clock.await(() -> !sent().isEmpty(), ASSERT_TIME)).isEqualTo(ASSERT_TIME - ASSERT_OVERRIDE_INTERVAL);
        assertThat(sent()).containsExactly(withMetric(Rig.METRIC));
    }

    @Test
    void winnerOnReceiveInferiorAssert() {
        enterWinner();
        clock.advance(10 * SECOND);
        rival.sends(withMetric(WORSE));
        assertThat(sent()).containsExactly(withMetric(Rig.METRIC));
        assertThat(state().get(0).expires()).isEqualTo(ASSERT_TIME - ASSERT_OVERRIDE_INTERVAL);
    }

    @Test
    void winnerOnReceivePreferredAssert() {
        enterWinner();
        rival.sends(withMetric(BETTER));
        assertLoserTo(rival);
    }

    @Test
    void winnerOnCouldAssertFalse() {
        enterWinner();
        downstream.sends(theJoin().opposite());
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(sent()).containsExactly(Assert.cancel(named(), group));
    }

    @Test
    void loserOnReceivePreferredAssert() {
        enterLoser();
        clock.advance(10 * SECOND);
        downstream.sends(withMetric(BETTER - 1));
        assertLoserTo(downstream);
    }

    @Test
    void loserOnReceiveAcceptableAssertFromCurrentWinner() {
        enterLoser();
        clock.advance(10 * SECOND);
        rival.sends(withMetric(BETTER + 1));
        assertLoserTo(rival);
        assertThat(state().get(0).metric()).isEqualTo(BETTER + 1);
    }

    @Test
    void loserOnReceiveInferiorAssertFromCurrentWinner() {
        enterLoser();
        downstream.sends(withMetric(WORSE));
        assertLoserTo(rival);
        rival.sends(withMetric(WORSE));
        assertNoInfo();
    }

    @Test
    void loserOnReceiveAssertCancelFromCurrentWinner() {
        enterLoser();
        rival.sends(Assert.cancel(named(), group));
        assertNoInfo();
    }

    @Test
    void loserOnAssertTimerExpires() {
        enterLoser();
        clock.advance(ASSERT_TIME - 1);
        assertThat(forwards()).isFalse();
        clock.advance(1);
        assertNoInfo();
    }

    @Test
    void loserOnCurrentWinnersGenIdChanges() {
        enterLoser();
        rival.restarts();
        assertNoInfo();
    }

    @Test
    void loserOnCurrentWinnersLivenessTimerExpires() {
        enterLoser();
        rival.hello(options -> options.holdtimeSeconds(5));
        clock.advance(5 * SECOND);
        assertNoInfo();
    }

    @Test
    void loserOnAssertTrackingDesiredFalse() {
        enterLoser();
        downstream.sends(theJoin().opposite());
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(state()).isEmpty();
    }

    @Test
    void loserOnMyMetricBecomesBetterThanTheWinners() {
        enterLoser();
        rig.route(rootPrefix(), parent(), BETTER - 1);
        assertNoInfo();
    }

    @Test
    void loserOnRpfInterfaceStopsBeingThisOne() {
        other().lan().peer(rpt() ? "10.0.2.4" : "10.0.1.4").hello().sendsHolding(0xffff, theJoin());
        other().sends(withMetric(BETTER));
        assertThat(state()).hasSize(1);
        rig.route(rootPrefix(), hosts.peer("10.0.4.2").hello());
        assertThat(state()).isEmpty();
    }

    @Test
    void loserOnReceiveJoin() {
        enterLoser();
        downstream.sends(theJoin());
        assertNoInfo();
    }

    @Test
    void theHigherAddressBreaksATie() {
        rival.sends(withMetric(Rig.METRIC));
        assertThat(forwards()).isTrue();
        Peer higher = downlink.peer("10.0.3.200").hello();
        higher.sends(withMetric(Rig.METRIC));
        assertLoserTo(higher);
    }

    @Test
    void comparesMetricsUnsignedAndPreferenceFirst() {
        rival.sends(withMetric(0x8000_0000L));
        assertThat(forwards()).isTrue();
        rival.sends(Assert.of(named(), group, rpt(), Rig.PREFERENCE - 1, 0x8000_0000L));
        assertLoserTo(rival);
    }
}
