package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.view.OifView;
import org.pimfabric.router.view.OifView.State;

/** RFC 3973 4.4.2, cell by cell, on a LAN with two neighbours. FORWARDING is the RFC's NoInfo. */
class DenseDownstreamTest extends DenseScenario {
    enum Event {
        RECEIVE_PRUNE,
        RECEIVE_JOIN,
        RECEIVE_GRAFT,
        BECOMES_RPF_INTERFACE_FOR_A_MOMENT,
        SEND_STATE_REFRESH
    }

    @BeforeEach
    void floodALan() {
        downstream.hello(options -> options.stateRefreshIntervalSeconds(60));
        rival.hello(options -> options.stateRefreshIntervalSeconds(60));
        receiver.joins(group);
        data();
    }

    /** The event comes a second after the state was entered. The number is the seconds left on PPT or PT. */
    @ParameterizedTest(name = "{1} in {0}")
    @CsvSource(delimiter = '|', textBlock = """
            FORWARDING    | RECEIVE_PRUNE                      | PRUNE_PENDING | 3   | -
            PRUNE_PENDING | RECEIVE_PRUNE                      | PRUNE_PENDING | 2   | -
            PRUNED        | RECEIVE_PRUNE                      | PRUNED        | 210 | -
            FORWARDING    | RECEIVE_JOIN                       | FORWARDING    |     | -
            PRUNE_PENDING | RECEIVE_JOIN                       | FORWARDING    |     | -
            PRUNED        | RECEIVE_JOIN                       | FORWARDING    |     | -
            FORWARDING    | RECEIVE_GRAFT                      | FORWARDING    |     | GraftAck
            PRUNE_PENDING | RECEIVE_GRAFT                      | FORWARDING    |     | GraftAck
            PRUNED        | RECEIVE_GRAFT                      | FORWARDING    |     | GraftAck
            FORWARDING    | BECOMES_RPF_INTERFACE_FOR_A_MOMENT | FORWARDING    |     | Graft
            PRUNE_PENDING | BECOMES_RPF_INTERFACE_FOR_A_MOMENT | FORWARDING    |     | Graft
            PRUNED        | BECOMES_RPF_INTERFACE_FOR_A_MOMENT | FORWARDING    |     | Graft
            FORWARDING    | SEND_STATE_REFRESH                 | FORWARDING    |     | StateRefresh
            PRUNE_PENDING | SEND_STATE_REFRESH                 | PRUNE_PENDING | 2   | StateRefresh
            PRUNED        | SEND_STATE_REFRESH                 | PRUNED        | 210 | StateRefresh
            """)
    void cell(State before, Event event, State after, @Nullable Long seconds, String sent) {
        enter(before);
        clock.advance(SECOND);
        switch (event) {
            case RECEIVE_PRUNE -> rival.sends(prune);
            case RECEIVE_JOIN -> rival.sends(join);
            case RECEIVE_GRAFT -> rival.grafts(join);
            case BECOMES_RPF_INTERFACE_FOR_A_MOMENT -> {
                rig.route(SOURCES, downstream);
                rig.route(SOURCES, upstream);
            }
            case SEND_STATE_REFRESH -> upstream.sends(refresh().build());
        }
        assertThat(oif().state()).isEqualTo(after);
        assertThat(oif().expires()).isEqualTo(seconds == null ? null : seconds * SECOND);
        assertThat(sentOn(downlink)).isEqualTo(sent);
        assertThat(data().contains(downlink)).isEqualTo(after != State.PRUNED);
    }

    @Test
    void prunePendingTimerExpiresInPrunePendingOnlyAfterTheWaitForAnOverrideAndEchoes() {
        enter(State.PRUNE_PENDING);
        clock.advance(JP_OVERRIDE_INTERVAL - 1);
        assertThat(data()).contains(downlink);
        clock.advance(1);
        assertThat(data()).doesNotContain(downlink);
        assertThat(downlink.pruneEchoes()).containsExactly(prune);
    }

    @Test
    void pruneTimerExpiresInPrunedAfterTheHoldtimeLessTheOverrideInterval() {
        enter(State.PRUNED);
        clock.advance(PRUNE_HOLDTIME - JP_OVERRIDE_INTERVAL - 1);
        assertThat(data()).doesNotContain(downlink);
        clock.advance(1);
        assertThat(data()).contains(downlink);
    }

    @Test
    void theOnlyNeighboursPruneTakesEffectAtOnceAndWithoutAnEcho() {
        rival.saysGoodbye();
        downstream.sends(prune);
        assertThat(data()).containsExactly(hosts);
        assertThat(downlink.pruneEchoes()).isEmpty();
    }

    @Test
    void theWaitFollowsTheSlowestRouterOnTheLan() {
        rival.hello(options -> options.lanPruneDelay(Hello.LanPruneDelay.of(false, 1_000, 7_000)));
        downstream.sends(prune);
        assertThat(oif().expires()).isEqualTo(8 * SECOND);
    }

    @Test
    void aShorterHoldtimeDoesNotCutAPruneShort() {
        enter(State.PRUNED);
        rival.sendsHolding(10, prune);
        assertThat(oif().expires()).isEqualTo(PRUNE_HOLDTIME - JP_OVERRIDE_INTERVAL);
    }

    @Test
    void stateRefreshDoesNotProlongAPruneWhereANeighbourLacksIt() {
        enter(State.PRUNED);
        downlink.peer("10.0.3.4").hello();
        clock.advance(100 * SECOND);
        upstream.sends(refresh().build());
        assertThat(oif().expires()).isEqualTo(107 * SECOND);
    }

    @Test
    void messagesForAnotherRouterChangeNothing() {
        downstream.sendsToward(rival, prune);
        assertThat(oif().state()).isEqualTo(State.FORWARDING);
        enter(State.PRUNED);
        downstream.sendsToward(rival, join);
        downstream.sends(JoinPrune.graft(rival.linkAddress(), Entry.groupSets(join)));
        assertThat(oif().state()).isEqualTo(State.PRUNED);
        assertThat(sentOn(downlink)).isEqualTo("-");
    }

    @Test
    void aGraftIsAcknowledgedToItsSenderWithAllItsEntries() {
        Entry other = Entry.joinDense(address("10.8.0.2"), address("238.2.2.2"));
        rival.grafts(join, other);
        assertThat(downlink.sent(JoinPrune.class))
                .extracting(
                        sent -> sent.packet().destination(),
                        sent -> sent.message().type(),
                        sent -> sent.message().upstream(),
                        sent -> Entry.in(sent.message()))
                .containsExactly(
                        tuple(rival.linkAddress(), PimType.GRAFT_ACK, rival.linkAddress(), List.of(join, other)));
    }

    /** RFC 3973 4.7.4: the S, W and R bits mean nothing in dense mode, and some routers set the first. */
    @Test
    void aPruneWithTheSparseBitCounts() {
        downstream.sends(Entry.prune(source, group));
        assertThat(oif().state()).isEqualTo(State.PRUNE_PENDING);
    }

    @Test
    void aMemberKeepsAPrunedLanForwarding() {
        enter(State.PRUNED);
        downlink.host("10.0.3.100").joins(group);
        assertThat(data()).contains(downlink);
    }

    private void enter(State state) {
        if (state != State.FORWARDING) {
            downstream.sends(prune);
        }
        if (state == State.PRUNED) {
            clock.advance(JP_OVERRIDE_INTERVAL);
        }
        assertThat(oif().state()).isEqualTo(state);
        rig.clearLogs();
    }

    private OifView oif() {
        return route().oifs().stream()
                .filter(each -> each.interfaceName().equals(downlink.name()))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void acknowledgesAGraftToAllRoutersOnlyIfItNamesUs() {
        rival.saysGoodbye();
        data();
        downstream.sends(prune);
        for (Address named : List.of(rival.linkAddress(), downlink.linkAddress())) {
            assertThat(data()).doesNotContain(downlink);
            rig.clearLogs();
            downstream.sends(PimCodec.encode(
                    JoinPrune.graft(named, Entry.groupSets(join)), downstream.linkAddress(), family.allPimRouters()));
        }
        assertThat(sentOn(downlink)).isEqualTo("GraftAck");
        assertThat(data()).contains(downlink);
    }
}
