package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneRpt;
import static org.pimfabric.router.rig.Entry.pruneShared;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;

/** RFC 7761 Figure 6. */
class UpstreamSourceTest extends UpstreamJoinTable {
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

    @Test
    void joinedOnJoinDesiredFalseClearsTheSptBit() {
        enterJoined();
        upstream.sendsData(source, group);
        assertThat(rig.view().route(source, group).sptBit()).isTrue();
        downstream.sends(prune(source, group));
        assertThat(rig.view().route(source, group).sptBit()).isFalse();
    }

    @Test
    void joinedOnSeePruneRptToRpfPrime() {
        enterJoined();
        sibling.sendsToward(upstream, pruneRpt(source, group));
        assertThat(timeToJoin(upstream)).isLessThanOrEqualTo(OVERRIDE_INTERVAL);
    }

    @Test
    void joinedOnSeePruneOfTheSharedTreeToRpfPrime() {
        enterJoined();
        sibling.sendsToward(upstream, pruneShared(rp, group));
        assertThat(timeToJoin(upstream)).isLessThanOrEqualTo(OVERRIDE_INTERVAL);
    }

    @Test
    void joinedOnRpfPrimeChangesDueToAnAssert() {
        enterJoined();
        sibling.asserts(source, group, WORSE);
        assertThat(timeToJoin(sibling)).isLessThanOrEqualTo(OVERRIDE_INTERVAL);
        assertThat(upstream.received()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"60000, 59700", "10000, 9700", "9000, 9000"})
    void periodicJoinsFallDueOnWholeSecondsUnlessThePeriodIsShort(long period, long untilTheSecondJoin) {
        rig.configure(config ->
                config.timers(PimTimers.builder().joinPrunePeriod(period).build()));
        clock.advance(300);
        downstream.sends(join(source, ssmGroup));
        assertThat(clock.await(() -> upstream.received().size() == 2, period)).isEqualTo(untilTheSecondJoin);
    }
}
