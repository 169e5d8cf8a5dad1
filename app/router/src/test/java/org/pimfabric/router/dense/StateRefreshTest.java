package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Rig;

/** RFC 3973 4.5: the cells of the Origination machine, and each line of the forwarding rules. */
class StateRefreshTest extends DenseScenario {
    @Test
    void dataFromAConnectedSourceInNotOriginatorStartsTheRefreshes() {
        sender.sendsData(group);
        assertThat(clock.await(() -> !refreshes().isEmpty(), SOURCE_LIFETIME)).isEqualTo(REFRESH_INTERVAL);
        assertThat(downlink.sent(StateRefresh.class).get(0).packet().ttl()).isOne();
        assertThat(refreshes())
                .containsExactly(StateRefresh.builder(sender.address(), group, hosts.address())
                        .preference(0)
                        .metric(0)
                        .maskLength(family.bits() - 8)
                        .ttl(Rig.DATA_TTL)
                        .assertOverride(true)
                        .intervalSeconds(60)
                        .build());
    }

    @Test
    void dataFromAConnectedSourceInOriginatorKeepsThemGoingEvenWithoutCounters() {
        sender.streams(sender.address(), group);
        clock.advance(20 * REFRESH_INTERVAL);
        assertThat(refreshes()).hasSize(20);
    }

    @Test
    void refreshTimerExpiresInOriginatorAndEveryThirdMessageSaysPruneNow() {
        sender.streams(sender.address(), group);
        clock.advance(6 * REFRESH_INTERVAL);
        assertThat(refreshes())
                .extracting(StateRefresh::pruneNow)
                .containsExactly(false, false, true, false, false, true);
    }

    @Test
    void sourceActiveTimerExpiresInOriginatorAndEndsThem() {
        sender.sendsData(group);
        clock.every(5 * SECOND, rig::reportCounters);
        clock.advance(10 * REFRESH_INTERVAL);
        assertThat(refreshes()).hasSize(3);
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void sourceNoLongerConnectedInOriginatorEndsThem() {
        sender.sendsData(group);
        rig.route("10.0.0.0/8", upstream);
        hosts.goesDown();
        clock.advance(SOURCE_LIFETIME);
        assertThat(refreshes()).isEmpty();
    }

    @Test
    void sourceNotConnectedInNotOriginatorStartsNone() {
        upstream.streams(source, group);
        clock.advance(SOURCE_LIFETIME);
        assertThat(refreshes()).isEmpty();
    }

    @Test
    void aRefreshIsPassedOnWithOurMetricAndOneHopLess() {
        upstream.sends(refresh().pruneNow(true).build());
        assertThat(refreshes())
                .containsExactly(refresh()
                        .pruneNow(true)
                        .metric(Rig.METRIC)
                        .maskLength(family.bits() - 16)
                        .ttl(15)
                        .assertOverride(true)
                        .build());
        assertThat(sourceSide.messages(StateRefresh.class)).isEmpty();
        assertThat(hosts.messages(StateRefresh.class)).isEmpty();
    }

    @Test
    void itsFlagsTellOfThePruneAndTheAssertOnEachLink() {
        downstream.asserts(source, group, WORSE);
        downstream.sends(prune);
        upstream.sends(refresh().build());
        assertThat(refreshes())
                .extracting(StateRefresh::pruneIndicator, StateRefresh::assertOverride)
                .containsExactly(tuple(true, false));
    }

    @Test
    void onlyTheUpstreamRoutersRefreshIsPassedOn() {
        upstream.asserts(source, group, BETTER);
        sibling.hello().sends(refresh().metric(WORSE).build());
        rpNeighbor.hello().sends(refresh().metric(WORSE).build());
        assertThat(refreshes()).isEmpty();
    }

    @Test
    void refreshesAreRateLimited() {
        upstream.sends(refresh().build());
        upstream.sends(refresh().build());
        clock.advance(SECOND);
        upstream.sends(refresh().build());
        assertThat(refreshes()).hasSize(2);
        assertThat(rig.drops(sourceSide)).containsEntry("state-refresh-rate-limit", 1L);
    }

    @ParameterizedTest(name = "TTL {0} at threshold {1}")
    @CsvSource({"0, 0, false", "1, 0, true", "16, 16, false", "17, 16, true"})
    void aRefreshGoesNoFurtherThanItsTtl(int ttl, int threshold, boolean passes) {
        downlink.configure(on -> on.ttlThreshold(threshold));
        upstream.sends(refresh().ttl(ttl).build());
        assertThat(refreshes()).hasSize(passes ? 1 : 0);
    }

    @Test
    void aRefreshStopsAtABoundary() {
        downlink.configure(on -> on.boundaries(List.of(Prefix.host(group))));
        upstream.sends(refresh().build());
        assertThat(refreshes()).isEmpty();
    }

    @Test
    void afterARestartARefreshAloneLetsAMemberGraft() {
        downstream.saysGoodbye();
        upstream.sends(refresh().pruneIndicator(true).build());
        receiver.joins(group);
        assertThat(sentOn(sourceSide)).isEqualTo("Graft");
    }

    @Test
    void aRestartedNeighbourHearsTheLastRefreshRightAfterOurHello() {
        downstream.sends(prune);
        upstream.sends(refresh().build());
        clock.advance(10 * SECOND);
        rig.clearLogs();
        downstream.restarts();
        assertThat(downlink.messages(PimMessage.class))
                .extracting(PimMessage::type)
                .containsExactly(PimType.HELLO, PimType.STATE_REFRESH);
        assertThat(refreshes())
                .extracting(StateRefresh::pruneIndicator, StateRefresh::ttl)
                .containsExactly(tuple(true, 15));
    }

    @ParameterizedTest(name = "State Refresh {0}")
    @CsvSource({"true, 0", "false, 17"})
    void inAnHourAPrunedLinkIsFloodedAgainOnlyWithoutStateRefresh(boolean stateRefresh, int floods) {
        rig.configure(config -> config.stateRefresh(stateRefresh));
        downstream.hello(options -> options.stateRefreshIntervalSeconds(60));
        sender.sendsData(group);
        downstream.sends(Entry.pruneDense(sender.address(), group));
        rig.clearLogs();
        clock.every(SECOND, () -> {
            if (sender.sendsData(group).contains(downlink)) {
                downstream.sends(Entry.pruneDense(sender.address(), group));
            }
        });
        clock.advance(3_600 * SECOND);
        assertThat(downlink.data()).hasSize(floods);
        assertThat(downlink.messages(Hello.class))
                .extracting(hello -> hello.stateRefreshIntervalSeconds().orElse(0))
                .containsOnly(stateRefresh ? 60 : 0);
    }

    private List<StateRefresh> refreshes() {
        return downlink.messages(StateRefresh.class);
    }
}
