package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Scenario;

/** The downstream table that (S,G), (*,G) and (*,*,RP) share. Each test is one cell: a state, then an event. */
abstract class DownstreamJoinTable extends Scenario {
    abstract Entry theJoin();

    /** Returns who brings the tree's data. */
    abstract Peer feeder();

    @BeforeEach
    void shareTheDownlink() {
        rival.hello();
    }

    private boolean forwards() {
        return feeder().sendsData(source, group).contains(downlink);
    }

    private void enterPrunePending() {
        downstream.sends(theJoin());
        downstream.sends(theJoin().opposite());
    }

    private void assertForwardsForExactly(long time) {
        clock.advance(time - 1);
        assertThat(forwards()).isTrue();
        clock.advance(1);
        assertThat(forwards()).isFalse();
    }

    @Test
    void noInfoOnReceiveJoin() {
        downstream.sendsHolding(30, theJoin());
        assertForwardsForExactly(30 * SECOND);
    }

    @Test
    void noInfoOnReceivePrune() {
        downstream.sends(theJoin().opposite());
        assertThat(rig.view().routeCount()).isZero();
        assertThat(forwards()).isFalse();
    }

    @Test
    void noInfoHasNoPrunePendingTimer() {
        downstream.sends(theJoin().opposite());
        clock.advance(2 * JP_OVERRIDE_INTERVAL);
        assertThat(downlink.pruneEchoes()).isEmpty();
    }

    @Test
    void noInfoHasNoExpiryTimer() {
        downstream.sendsHolding(30, theJoin());
        downstream.sends(theJoin().opposite());
        clock.advance(JP_OVERRIDE_INTERVAL);
        downstream.sendsHolding(10, theJoin());
        assertForwardsForExactly(10 * SECOND);
    }

    @Test
    void joinOnReceiveJoin() {
        downstream.sendsHolding(30, theJoin());
        clock.advance(20 * SECOND);
        downstream.sendsHolding(30, theJoin());
        rival.sendsHolding(5, theJoin());
        assertForwardsForExactly(30 * SECOND);
    }

    @Test
    void joinOnReceivePrune() {
        enterPrunePending();
        assertForwardsForExactly(JP_OVERRIDE_INTERVAL);
    }

    @Test
    void joinOnReceivePruneFromTheOnlyNeighbour() {
        rival.saysGoodbye();
        enterPrunePending();
        assertThat(forwards()).isFalse();
        assertThat(downlink.pruneEchoes()).isEmpty();
    }

    @Test
    void joinHasNoPrunePendingTimer() {
        downstream.sends(theJoin());
        clock.advance(2 * JP_OVERRIDE_INTERVAL);
        assertThat(forwards()).isTrue();
        assertThat(downlink.pruneEchoes()).isEmpty();
    }

    @Test
    void joinOnExpiryTimerExpires() {
        downstream.sends(theJoin());
        assertForwardsForExactly(HOLDTIME);
        assertThat(feeder().received()).contains(theJoin().opposite());
    }

    @Test
    void prunePendingOnReceiveJoin() {
        enterPrunePending();
        clock.advance(SECOND);
        rival.sends(theJoin());
        assertForwardsForExactly(HOLDTIME);
        assertThat(downlink.pruneEchoes()).isEmpty();
    }

    @Test
    void prunePendingOnReceivePrune() {
        enterPrunePending();
        clock.advance(SECOND);
        rival.sends(theJoin().opposite());
        assertForwardsForExactly(JP_OVERRIDE_INTERVAL - SECOND);
    }

    @Test
    void prunePendingOnPrunePendingTimerExpires() {
        enterPrunePending();
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(downlink.pruneEchoes()).containsExactly(theJoin().opposite());
        assertThat(forwards()).isFalse();
    }

    @Test
    void prunePendingOnExpiryTimerExpires() {
        downstream.sendsHolding(1, theJoin());
        downstream.sends(theJoin().opposite());
        assertForwardsForExactly(SECOND);
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(downlink.pruneEchoes()).isEmpty();
    }

    @Test
    void holdsAJoinForEverWhenToldTo() {
        downstream.sendsHolding(0xffff, theJoin());
        clock.advance(70_000 * SECOND);
        assertThat(forwards()).isTrue();
    }

    @Test
    void ignoresAJoinToAnotherRouter() {
        downstream.sendsToward(rival, theJoin());
        assertThat(forwards()).isFalse();
    }

    @Test
    void ignoresAJoinFromAStranger() {
        downlink.peer("10.0.3.77").sends(theJoin());
        assertThat(forwards()).isFalse();
        assertThat(rig.drops(downlink)).containsEntry("not-a-neighbor", 1L);
    }
}
