package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Scenario;

/** The upstream table that (S,G), (*,G) and (*,*,RP) share. Each test is one cell: a state, then an event. */
abstract class UpstreamJoinTable extends Scenario {
    abstract Entry theJoin();

    /** Returns RPF'. */
    abstract Peer parent();

    /** Returns another router on the RPF interface. */
    abstract Peer other();

    abstract String rootPrefix();

    @BeforeEach
    void shareTheUplink() {
        other().hello();
    }

    void enterJoined() {
        downstream.sendsHolding(0xffff, theJoin());
        rig.clearLogs();
    }

    long timeToJoin(Peer to) {
        return clock.await(() -> to.received().contains(theJoin()), 2 * T_PERIODIC);
    }

    @Test
    void notJoinedOnJoinDesiredTrue() {
        downstream.sends(theJoin());
        assertThat(parent().received()).containsExactly(theJoin());
        assertThat(parent().lan().messages(JoinPrune.class).get(0).holdtimeSeconds())
                .isEqualTo(210);
    }

    @Test
    void notJoinedOnJoinDesiredFalse() {
        downstream.sends(theJoin().opposite());
        other().sendsToward(parent(), theJoin().opposite());
        clock.advance(2 * T_PERIODIC);
        assertThat(parent().received()).isEmpty();
    }

    @Test
    void joinedOnJoinDesiredTrue() {
        enterJoined();
        hosts.peer("10.0.4.2").hello().sends(theJoin());
        assertThat(parent().received()).isEmpty();
    }

    @Test
    void joinedOnJoinDesiredFalse() {
        enterJoined();
        downstream.sends(theJoin().opposite());
        clock.advance(2 * T_PERIODIC);
        assertThat(parent().received()).containsExactly(theJoin().opposite());
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void joinedOnTimerExpires() {
        enterJoined();
        assertThat(timeToJoin(parent())).isEqualTo(T_PERIODIC);
        rig.clearLogs();
        assertThat(timeToJoin(parent())).isEqualTo(T_PERIODIC);
    }

    @Test
    void joinedOnSeeJoinToRpfPrime() {
        enterJoined();
        other().sendsToward(parent(), theJoin());
        assertThat(timeToJoin(parent())).isBetween(66 * SECOND, 84 * SECOND);
    }

    @Test
    void joinedOnSeeJoinIsSuppressedForNoLongerThanItsHoldtime() {
        enterJoined();
        clock.advance(50 * SECOND);
        other().sends(JoinPrune.of(parent().linkAddress(), 20, Entry.groupSets(theJoin())));
        assertThat(timeToJoin(parent())).isEqualTo(20 * SECOND);
    }

    @Test
    void joinedOnSeeJoinWhereSuppressionIsOff() {
        for (Peer peer : List.of(parent(), other())) {
            peer.hello(options -> options.lanPruneDelay(Hello.LanPruneDelay.of(true, 500, 2_500)));
        }
        enterJoined();
        other().sendsToward(parent(), theJoin());
        assertThat(timeToJoin(parent())).isEqualTo(T_PERIODIC);
    }

    @Test
    void joinedOnSeePruneToRpfPrime() {
        enterJoined();
        other().sendsToward(parent(), theJoin().opposite());
        assertThat(timeToJoin(parent())).isLessThanOrEqualTo(OVERRIDE_INTERVAL);
    }

    @Test
    void joinedIgnoresWhatIsSentToAnotherUpstream() {
        enterJoined();
        parent().sendsToward(other(), theJoin());
        parent().sendsToward(other(), theJoin().opposite());
        assertThat(timeToJoin(parent())).isEqualTo(T_PERIODIC);
    }

    @Test
    void joinedOnRpfPrimeChangesNotDueToAnAssert() {
        enterJoined();
        clock.advance(10 * SECOND);
        rig.route(rootPrefix(), other());
        assertThat(parent().received()).containsExactly(theJoin().opposite());
        assertThat(other().received()).containsExactly(theJoin());
        rig.clearLogs();
        assertThat(timeToJoin(other())).isEqualTo(T_PERIODIC);
    }

    @Test
    void joinedOnRpfPrimeGenIdChanges() {
        enterJoined();
        parent().restarts();
        assertThat(timeToJoin(parent())).isLessThanOrEqualTo(OVERRIDE_INTERVAL);
    }

    @Test
    void joinsAsSoonAsTheUpstreamRouterSaysHelloAndGreetsItFirst() {
        parent().saysGoodbye();
        enterJoined();
        parent().hello();
        assertThat(parent().lan().messages(PimMessage.class))
                .extracting(PimMessage::type)
                .containsExactly(PimType.HELLO, PimType.JOIN_PRUNE);
    }
}
