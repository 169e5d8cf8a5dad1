package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinRpt;
import static org.pimfabric.router.rig.Entry.prune;

import org.junit.jupiter.api.Test;
import org.pimfabric.router.rig.Scenario;

/** The Keepalive Timer, for switches that forward without the router and count late or not at all. */
class LivenessTest extends Scenario {
    private void putOnTheSourceTree() {
        receiver.joins(group);
        rpNeighbor.sendsData(source, group);
        upstream.sendsData(source, group);
        clock.advance(2 * SECOND);
        rig.clearLogs();
    }

    @Test
    void aLiveStreamOutlivesAbsentCounters() {
        putOnTheSourceTree();
        upstream.streams(source, group);
        clock.advance(3_600 * SECOND);
        assertThat(hosts.data()).hasSize(3_601);
        assertThat(upstream.received()).containsOnly(join(source, group));
    }

    @Test
    void soDoesOneThatMovesToAnotherInterface() {
        putOnTheSourceTree();
        rig.route(SOURCES, downstream);
        downstream.streams(source, group);
        clock.advance(600 * SECOND);
        assertThat(hosts.data()).hasSize(601);
    }

    @Test
    void soDoesOneThatPausesForAlmostTheKeepalivePeriod() {
        putOnTheSourceTree();
        for (long pause : new long[] {100, 200, 10, 205, 104, 205}) {
            clock.advance(pause * SECOND);
            upstream.sendsData(source, group);
        }
        assertThat(upstream.received()).containsOnly(join(source, group));
    }

    @Test
    void aCountedStreamIsNeverCopiedToTheRouter() {
        putOnTheSourceTree();
        upstream.streams(source, group);
        clock.every(5 * SECOND, rig::reportCounters);
        for (int second = 0; second < 600; second++) {
            clock.advance(SECOND);
            assertThat(rig.entry(source, group).copyToRouter()).isFalse();
        }
    }

    @Test
    void aSilentSourceIsPrunedAfterTheKeepalivePeriod() {
        putOnTheSourceTree();
        upstream.sendsData(source, group);
        clock.every(5 * SECOND, rig::reportCounters);
        assertThat(clock.await(() -> upstream.received().contains(prune(source, group)), 2 * KEEPALIVE_PERIOD))
                .isEqualTo(KEEPALIVE_PERIOD);
        assertThat(rpNeighbor.received()).endsWith(joinRpt(source, group));
        assertThat(rig.entryCount()).isZero();
    }

    @Test
    void withoutCountersItTakesHalfAPeriodMore() {
        putOnTheSourceTree();
        clock.advance(KEEPALIVE_PERIOD * 3 / 2);
        assertThat(upstream.received()).endsWith(prune(source, group));
        assertThat(rig.entryCount()).isZero();
    }

    @Test
    void anUnwantedStreamIsDroppedInTheSwitchUntilItStops() {
        Runnable stop = upstream.streams(source, ssmGroup);
        clock.every(5 * SECOND, rig::reportCounters);
        clock.advance(60 * SECOND);
        assertThat(rig.entry(source, ssmGroup).routed()).isEmpty();
        assertThat(rig.entry(source, ssmGroup).copyToRouter()).isFalse();
        stop.run();
        clock.advance(20 * SECOND);
        assertThat(rig.entryCount()).isZero();
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void aDropRuleDoesNotOutliveItsReason() {
        receiver.joins(source, ssmGroup);
        rpNeighbor.sendsData(source, ssmGroup);
        assertThat(rig.entry(source, ssmGroup).dropOn()).containsExactly(rpSide.name());
        rig.route(SOURCES, rpNeighbor);
        assertThat(rpNeighbor.sendsData(source, ssmGroup)).containsExactly(hosts);
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();
    }
}
