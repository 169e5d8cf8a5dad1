package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.Router;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.view.AssertView;

/** RFC 3973 4.6, cell by cell, against {@code rival} on the downlink. */
class DenseAssertTest extends DenseScenario {
    enum State {
        NO_INFO,
        WINNER,
        LOSER
    }

    enum Event {
        DATA,
        INFERIOR_ASSERT_FROM_WINNER,
        INFERIOR_REFRESH_FROM_WINNER,
        INFERIOR_ASSERT,
        INFERIOR_REFRESH,
        PREFERRED_ASSERT,
        PREFERRED_REFRESH,
        SEND_STATE_REFRESH,
        COULD_ASSERT_BECOMES_FALSE,
        WINNER_TIMES_OUT,
        WINNER_RESTARTS,
        RECEIVE_PRUNE,
        RECEIVE_JOIN,
        RECEIVE_GRAFT
    }

    @BeforeEach
    void floodALan() {
        rival.hello();
        receiver.joins(group);
        data();
    }

    /**
     * The event comes ten seconds after the state was entered, and the number is the seconds then left on the Assert
     * Timer. State Refreshes here have an interval of 50 s. The Grafts are the upstream machine's, for its new RPF'.
     */
    @ParameterizedTest(name = "{1} in {0}")
    @CsvSource(delimiter = '|', textBlock = """
            NO_INFO | DATA                         | WINNER  | 180 | Assert
            WINNER  | DATA                         | WINNER  | 180 | Assert
            LOSER   | DATA                         | LOSER   | 170 | -
            LOSER   | INFERIOR_ASSERT_FROM_WINNER  | NO_INFO |     | -
            LOSER   | INFERIOR_REFRESH_FROM_WINNER | NO_INFO |     | -
            NO_INFO | INFERIOR_ASSERT              | WINNER  | 180 | Assert
            WINNER  | INFERIOR_ASSERT              | WINNER  | 180 | Assert
            LOSER   | INFERIOR_ASSERT              | LOSER   | 170 | -
            NO_INFO | INFERIOR_REFRESH             | WINNER  | 180 | Assert
            WINNER  | INFERIOR_REFRESH             | WINNER  | 180 | Assert
            LOSER   | INFERIOR_REFRESH             | LOSER   | 170 | -
            NO_INFO | PREFERRED_ASSERT             | LOSER   | 180 | Prune
            WINNER  | PREFERRED_ASSERT             | LOSER   | 180 | Prune
            LOSER   | PREFERRED_ASSERT             | LOSER   | 180 | -
            NO_INFO | PREFERRED_REFRESH            | LOSER   | 150 | Prune
            WINNER  | PREFERRED_REFRESH            | LOSER   | 150 | Prune
            LOSER   | PREFERRED_REFRESH            | LOSER   | 150 | -
            NO_INFO | SEND_STATE_REFRESH           | NO_INFO |     | StateRefresh
            WINNER  | SEND_STATE_REFRESH           | WINNER  | 150 | StateRefresh
            LOSER   | SEND_STATE_REFRESH           | LOSER   | 170 | -
            NO_INFO | COULD_ASSERT_BECOMES_FALSE   | NO_INFO |     | Graft
            WINNER  | COULD_ASSERT_BECOMES_FALSE   | NO_INFO |     | AssertCancel Graft
            LOSER   | COULD_ASSERT_BECOMES_FALSE   | NO_INFO |     | Graft
            LOSER   | WINNER_TIMES_OUT             | NO_INFO |     | -
            LOSER   | WINNER_RESTARTS              | NO_INFO |     | -
            NO_INFO | RECEIVE_PRUNE                | NO_INFO |     | -
            WINNER  | RECEIVE_PRUNE                | WINNER  | 170 | -
            LOSER   | RECEIVE_PRUNE                | LOSER   | 170 | Assert
            NO_INFO | RECEIVE_JOIN                 | NO_INFO |     | -
            WINNER  | RECEIVE_JOIN                 | WINNER  | 170 | -
            LOSER   | RECEIVE_JOIN                 | LOSER   | 170 | Assert
            NO_INFO | RECEIVE_GRAFT                | NO_INFO |     | GraftAck
            WINNER  | RECEIVE_GRAFT                | WINNER  | 170 | GraftAck
            LOSER   | RECEIVE_GRAFT                | LOSER   | 170 | GraftAck Assert
            """)
    void cell(State before, Event event, State after, @Nullable Long seconds, String sent) {
        enter(before);
        clock.advance(10 * SECOND);
        raise(event);
        assertThat(stateOn(downlink)).isEqualTo(after);
        assertThat(route().asserts().stream()
                        .filter(each -> each.interfaceName().equals(downlink.name()))
                        .map(AssertView::expires))
                .isEqualTo(seconds == null ? List.of() : List.of(seconds * SECOND));
        assertThat(sentOn(downlink)).isEqualTo(sent);
        if (event != Event.COULD_ASSERT_BECOMES_FALSE) {
            assertThat(data().contains(downlink)).isEqualTo(after != State.LOSER);
        }
    }

    @ParameterizedTest(name = "in {0}")
    @EnumSource(names = {"WINNER", "LOSER"})
    void assertTimerExpires(State before) {
        enter(before);
        clock.advance(ASSERT_TIME - 1);
        assertThat(stateOn(downlink)).isEqualTo(before);
        clock.advance(1);
        assertThat(stateOn(downlink)).isEqualTo(State.NO_INFO);
        assertThat(data()).contains(downlink);
    }

    @ParameterizedTest(name = "in {0}")
    @EnumSource(names = {"NO_INFO", "LOSER"})
    void couldAssertBecomesTrue(State before) {
        if (before == State.LOSER) {
            upstream.asserts(source, group, BETTER);
        }
        assertThat(stateOn(sourceSide)).isEqualTo(before);
        rig.route(SOURCES, downstream);
        assertThat(stateOn(sourceSide)).isEqualTo(State.NO_INFO);
        assertThat(downstream.sendsData(source, group)).contains(sourceSide);
    }

    @Test
    void ourAssertCarriesTheRoutesMetricAndNoRptBit() {
        rival.sendsData(source, group);
        assertThat(downlink.messages(Assert.class))
                .containsExactly(Assert.of(source, group, false, Rig.PREFERENCE, Rig.METRIC));
    }

    @Test
    void aLoserPrunesEachNewWinnerForAsLongAsTheAssertHolds() {
        rival.asserts(source, group, BETTER);
        downstream.asserts(source, group, BETTER - 1);
        assertThat(downlink.messages(JoinPrune.class))
                .extracting(JoinPrune::upstream, JoinPrune::holdtimeSeconds)
                .containsExactly(tuple(rival.linkAddress(), 180), tuple(downstream.linkAddress(), 180));
    }

    @Test
    void aLoserRepeatsAPruneThatTheWinnersRefreshesShowWasLost() {
        enter(State.LOSER);
        rival.sends(refresh().pruneNow(true).pruneIndicator(true).build());
        rival.sends(refresh().build());
        assertThat(rival.received()).isEmpty();
        rival.sends(refresh().pruneNow(true).build());
        assertThat(rival.received()).containsExactly(prune);
    }

    @Test
    void preferenceComesBeforeMetricAndTheHigherAddressBreaksATie() {
        rival.sends(Assert.of(source, group, false, Rig.PREFERENCE + 1, 0));
        rival.sends(Assert.of(source, group, false, Rig.PREFERENCE, 0x8000_0000L));
        rival.asserts(source, group, Rig.METRIC);
        assertThat(stateOn(downlink)).isEqualTo(State.WINNER);
        downlink.peer("10.0.3.200").hello().asserts(source, group, Rig.METRIC);
        assertThat(stateOn(downlink)).isEqualTo(State.LOSER);
    }

    @Test
    void aLoserWithNowhereElseToSendPrunesUpstreamAndGraftsOnAnAssertCancel() {
        receiver.leaves(group);
        clock.advance(LEAVE_LATENCY);
        rival.asserts(source, group, BETTER);
        assertThat(upstream.received()).containsExactly(prune);
        rival.sends(Assert.cancel(source, group));
        assertThat(upstream.receivedGrafts()).containsExactly(join);
    }

    @Test
    void theWinnerOnTheRpfInterfaceBecomesTheUpstreamRouter() {
        sibling.hello().asserts(source, group, WORSE);
        upstream.asserts(source, group, WORSE + 1);
        assertThat(route().rpfNeighbor()).isEqualTo(sibling.linkAddress());
        assertThat(sentOn(sourceSide)).isEqualTo("Graft");
        assertThat(sibling.receivedGrafts()).containsExactly(join);
        sibling.sends(Assert.cancel(source, group));
        assertThat(upstream.receivedGrafts()).containsExactly(join);
    }

    @Test
    void aWinnerThatShutsDownCancels() {
        enter(State.WINNER);
        rig.act(Router::shutDown);
        assertThat(sentOn(downlink)).isEqualTo("AssertCancel");
    }

    private void enter(State state) {
        if (state != State.NO_INFO) {
            rival.sendsData(source, group);
        }
        if (state == State.LOSER) {
            rival.asserts(source, group, BETTER);
        }
        assertThat(stateOn(downlink)).isEqualTo(state);
        rig.clearLogs();
    }

    private void raise(Event event) {
        switch (event) {
            // Once an Assert is decided the switch drops such data, and only its counters tell of it.
            case DATA -> {
                rival.sendsData(source, group);
                rig.reportCounters();
            }
            case INFERIOR_ASSERT_FROM_WINNER -> rival.asserts(source, group, WORSE);
            case INFERIOR_REFRESH_FROM_WINNER ->
                rival.sends(refresh().metric(WORSE).build());
            case INFERIOR_ASSERT -> downstream.asserts(source, group, WORSE);
            case INFERIOR_REFRESH ->
                downstream.sends(refresh().metric(WORSE).intervalSeconds(50).build());
            case PREFERRED_ASSERT -> rival.asserts(source, group, BETTER);
            case PREFERRED_REFRESH -> rival.sends(refresh().intervalSeconds(50).build());
            case SEND_STATE_REFRESH ->
                upstream.sends(refresh().intervalSeconds(50).build());
            case COULD_ASSERT_BECOMES_FALSE -> rig.route(SOURCES, downstream);
            case WINNER_TIMES_OUT -> {
                rival.hello(options -> options.holdtimeSeconds(1));
                clock.advance(SECOND);
            }
            case WINNER_RESTARTS -> rival.restarts();
            case RECEIVE_PRUNE -> downstream.sends(prune);
            case RECEIVE_JOIN -> downstream.sends(join);
            case RECEIVE_GRAFT -> downstream.grafts(join);
        }
    }

    private State stateOn(Lan lan) {
        return route().asserts().stream()
                .filter(each -> each.interfaceName().equals(lan.name()))
                .map(each -> each.won() ? State.WINNER : State.LOSER)
                .findFirst()
                .orElse(State.NO_INFO);
    }
}
