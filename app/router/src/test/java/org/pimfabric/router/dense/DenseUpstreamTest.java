package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Sent;
import org.pimfabric.router.view.RouteView.Upstream;

/** RFC 3973 4.4.1, cell by cell. Cells that the RFC marks N/A are events that cannot happen in that state. */
class DenseUpstreamTest extends DenseScenario {
    enum Event {
        STATE_REFRESH_WITH_PRUNE_INDICATOR,
        STATE_REFRESH_WITHOUT_PRUNE_INDICATOR,
        SEE_JOIN_AFTER_PRUNE,
        SEE_PRUNE,
        OLIST_BECOMES_NULL,
        OLIST_BECOMES_NON_NULL,
        RPF_CHANGES_WITH_OLIST,
        RPF_CHANGES_WITHOUT_OLIST,
        SOURCE_BECOMES_CONNECTED,
        GRAFT_ACK
    }

    /**
     * The last two columns are what is sent at once, and in the next three seconds. A late Join is the Override Timer
     * expiring, and a late Graft the GraftRetry Timer.
     */
    @ParameterizedTest(name = "{1} in {0}")
    @CsvSource(delimiter = '|', textBlock = """
            FORWARDING  | STATE_REFRESH_WITH_PRUNE_INDICATOR    | FORWARDING  | -     | Join
            PRUNED      | STATE_REFRESH_WITH_PRUNE_INDICATOR    | PRUNED      | -     | -
            ACK_PENDING | STATE_REFRESH_WITH_PRUNE_INDICATOR    | ACK_PENDING | -     | Join Graft
            FORWARDING  | STATE_REFRESH_WITHOUT_PRUNE_INDICATOR | FORWARDING  | -     | -
            PRUNED      | STATE_REFRESH_WITHOUT_PRUNE_INDICATOR | PRUNED      | -     | -
            ACK_PENDING | STATE_REFRESH_WITHOUT_PRUNE_INDICATOR | FORWARDING  | -     | -
            FORWARDING  | SEE_JOIN_AFTER_PRUNE                  | FORWARDING  | -     | -
            PRUNED      | SEE_JOIN_AFTER_PRUNE                  | PRUNED      | -     | -
            ACK_PENDING | SEE_JOIN_AFTER_PRUNE                  | ACK_PENDING | -     | Graft
            FORWARDING  | SEE_PRUNE                             | FORWARDING  | -     | Join
            PRUNED      | SEE_PRUNE                             | PRUNED      | -     | -
            ACK_PENDING | SEE_PRUNE                             | ACK_PENDING | -     | Join Graft
            FORWARDING  | OLIST_BECOMES_NULL                    | PRUNED      | Prune | -
            ACK_PENDING | OLIST_BECOMES_NULL                    | PRUNED      | Prune | -
            PRUNED      | OLIST_BECOMES_NON_NULL                | ACK_PENDING | Graft | Graft
            FORWARDING  | RPF_CHANGES_WITH_OLIST                | ACK_PENDING | Graft | Graft
            PRUNED      | RPF_CHANGES_WITH_OLIST                | ACK_PENDING | Graft | Graft
            ACK_PENDING | RPF_CHANGES_WITH_OLIST                | ACK_PENDING | Graft | Graft
            FORWARDING  | RPF_CHANGES_WITHOUT_OLIST             | PRUNED      | -     | -
            PRUNED      | RPF_CHANGES_WITHOUT_OLIST             | PRUNED      | -     | -
            ACK_PENDING | RPF_CHANGES_WITHOUT_OLIST             | PRUNED      | -     | -
            FORWARDING  | SOURCE_BECOMES_CONNECTED              | FORWARDING  | -     | -
            PRUNED      | SOURCE_BECOMES_CONNECTED              | PRUNED      | -     | -
            ACK_PENDING | SOURCE_BECOMES_CONNECTED              | FORWARDING  | -     | -
            FORWARDING  | GRAFT_ACK                             | FORWARDING  | -     | -
            PRUNED      | GRAFT_ACK                             | PRUNED      | -     | -
            ACK_PENDING | GRAFT_ACK                             | FORWARDING  | -     | -
            """)
    void cell(Upstream before, Event event, Upstream after, String atOnce, String later) {
        enter(before);
        raise(event);
        Lan towardSource = sourceSide.name().equals(route().iif()) ? sourceSide : downlink;
        assertThat(route().upstream()).isEqualTo(after);
        assertThat(sentOn(towardSource)).isEqualTo(atOnce);
        rig.clearLogs();
        clock.advance(GRAFT_RETRY_PERIOD);
        assertThat(sentOn(towardSource)).isEqualTo(later);
    }

    @Test
    void dataWithNullOlistInForwardingPrunesAndSetsThePruneLimit() {
        downstream.saysGoodbye();
        data();
        data();
        assertThat(route().upstream()).isEqualTo(Upstream.PRUNED);
        assertThat(sourceSide.messages(JoinPrune.class))
                .containsExactly(JoinPrune.of(upstream.linkAddress(), 210, Entry.groupSets(prune)));
    }

    @ParameterizedTest(name = "pruned from {0}")
    @EnumSource(names = {"FORWARDING", "ACK_PENDING"})
    void dataInPrunedDrawsAnotherPruneOnlyWhenThePruneLimitHasRunOut(Upstream before) {
        enter(before);
        downstream.saysGoodbye();
        rig.clearLogs();
        upstream.streams(source, group);
        assertThat(clock.await(() -> !upstream.received().isEmpty(), 2 * PRUNE_HOLDTIME))
                .isBetween(PRUNE_HOLDTIME, PRUNE_HOLDTIME + SECOND);
        clock.advance(PRUNE_HOLDTIME - SECOND);
        assertThat(upstream.received()).containsExactly(prune);
    }

    @Test
    void stateRefreshWithPruneIndicatorInPrunedResetsThePruneLimit() {
        enterPrunedForGood();
        clock.advance(200 * SECOND);
        upstream.sends(refresh().pruneIndicator(true).build());
        clock.advance(PRUNE_HOLDTIME - SECOND);
        data();
        assertThat(upstream.received()).isEmpty();
    }

    @Test
    void stateRefreshWithoutPruneIndicatorInPrunedPrunesOnceThePruneLimitHasRunOut() {
        enterPrunedForGood();
        clock.every(REFRESH_INTERVAL, () -> upstream.sends(refresh().build()));
        assertThat(clock.await(() -> !upstream.received().isEmpty(), 2 * PRUNE_HOLDTIME))
                .isEqualTo(4 * REFRESH_INTERVAL);
        clock.advance(3 * REFRESH_INTERVAL);
        assertThat(upstream.received()).containsExactly(prune);
    }

    @Test
    void rpfChangeWithoutOlistInPrunedCancelsThePruneLimit() {
        enterPrunedForGood();
        rig.route(SOURCES, sibling);
        sibling.sendsData(source, group);
        assertThat(sibling.received()).containsExactly(prune);
    }

    @ParameterizedTest(name = "in {0}")
    @EnumSource(names = {"FORWARDING", "ACK_PENDING"})
    void overrideTimerExpiresWithinTheOverrideIntervalAndJoins(Upstream state) {
        enter(state);
        for (long waited = 0; upstream.received().isEmpty(); waited += 100) {
            assertThat(waited).as("further Prunes must not put the Join off").isLessThan(OVERRIDE_INTERVAL);
            sibling.sendsToward(upstream, prune);
            clock.advance(100);
        }
        assertThat(upstream.received()).containsExactly(join);
        assertThat(route().upstream()).isEqualTo(state);
    }

    @Test
    void graftRetryTimerExpiresInAckPendingAndGraftsAgainByUnicast() {
        enter(Upstream.ACK_PENDING);
        long start = clock.now();
        clock.advance(3 * GRAFT_RETRY_PERIOD);
        assertThat(sourceSide.sent(JoinPrune.class))
                .extracting(sent -> sent.time() - start)
                .containsExactly(3_000L, 6_000L, 9_000L);
        assertThat(sourceSide.sent(JoinPrune.class))
                .extracting(
                        sent -> sent.packet().destination(),
                        sent -> sent.frame().destination(),
                        Sent::message)
                .containsOnly(tuple(
                        upstream.linkAddress(),
                        upstream.mac(),
                        JoinPrune.graft(upstream.linkAddress(), Entry.groupSets(join))));
    }

    @Test
    void graftsEndWhenNobodyEverAnswers() {
        enter(Upstream.ACK_PENDING);
        clock.advance(2 * PRUNE_HOLDTIME);
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void onlyTheUpstreamRoutersAcknowledgementCounts() {
        enter(Upstream.ACK_PENDING);
        acknowledge(sibling);
        acknowledge(downstream);
        assertThat(route().upstream()).isEqualTo(Upstream.ACK_PENDING);
    }

    @Test
    void aJoinToAnotherRouterOverridesNothing() {
        enter(Upstream.FORWARDING);
        sibling.sendsToward(upstream, prune);
        upstream.sendsToward(sibling, join);
        clock.advance(OVERRIDE_INTERVAL);
        assertThat(upstream.received()).containsExactly(join);
    }

    @Test
    void aRestartedUpstreamRouterIsPrunedAgainAtOnce() {
        enterPrunedForGood();
        upstream.restarts();
        data();
        assertThat(upstream.received()).containsExactly(prune);
    }

    private void enter(Upstream state) {
        sibling.hello();
        data();
        if (state != Upstream.FORWARDING) {
            downstream.sends(prune);
        }
        if (state == Upstream.ACK_PENDING) {
            downstream.grafts(join);
        }
        assertThat(route().upstream()).isEqualTo(state);
        rig.clearLogs();
    }

    private void enterPrunedForGood() {
        enter(Upstream.FORWARDING);
        downstream.saysGoodbye();
        rig.clearLogs();
    }

    private void raise(Event event) {
        switch (event) {
            case STATE_REFRESH_WITH_PRUNE_INDICATOR ->
                upstream.sends(refresh().pruneIndicator(true).build());
            case STATE_REFRESH_WITHOUT_PRUNE_INDICATOR ->
                upstream.sends(refresh().build());
            case SEE_JOIN_AFTER_PRUNE -> {
                sibling.sendsToward(upstream, prune);
                sibling.sendsToward(upstream, join);
            }
            case SEE_PRUNE -> sibling.sendsToward(upstream, prune);
            case OLIST_BECOMES_NULL -> downstream.sends(prune);
            case OLIST_BECOMES_NON_NULL -> receiver.joins(group);
            // The old RPF interface has neighbours, and so enters the olist.
            case RPF_CHANGES_WITH_OLIST -> rig.route(SOURCES, downstream);
            case RPF_CHANGES_WITHOUT_OLIST -> {
                rig.route("10.0.0.0/8", downstream);
                sourceSide.goesDown();
            }
            case SOURCE_BECOMES_CONNECTED -> {
                List<InterfaceAddress> addresses =
                        new ArrayList<>(rig.config().interfaces().get(0).addresses());
                addresses.add(InterfaceAddress.of(address("10.8.0.10"), family.bits() - 8));
                sourceSide.configure(on -> on.addresses(addresses));
            }
            case GRAFT_ACK -> acknowledge(upstream);
        }
    }

    @Test
    void aPruneThatIsStillQueuedGoesOutBeforeTheGraft() {
        data();
        rig.clearLogs();
        rig.act(router -> {
            for (PimMessage message : List.of(
                    JoinPrune.of(downlink.linkAddress(), 210, Entry.groupSets(prune)),
                    JoinPrune.of(downlink.linkAddress(), 210, Entry.groupSets(join)))) {
                IpPacket packet = PimCodec.encode(message, downstream.linkAddress());
                router.receive(
                        downlink.name(),
                        EthernetFrame.of(Mac.forGroup(packet.destination()), downstream.mac(), 0, packet)
                                .toBytes(),
                        Punt.MISSED);
            }
        });
        assertThat(sentOn(sourceSide)).isEqualTo("Prune Graft");
    }
}
