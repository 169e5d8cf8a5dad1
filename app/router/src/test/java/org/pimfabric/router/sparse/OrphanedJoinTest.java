package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneAll;
import static org.pimfabric.router.rig.Entry.pruneRpt;
import static org.pimfabric.router.rig.Entry.pruneShared;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;

/** A Join or a Prune goes with the right of its sender, and one without a holdtime goes with the sender itself. */
class OrphanedJoinTest extends Scenario {
    private static final int FOR_EVER = PimMessage.HOLD_FOREVER;

    private List<Lan> sharedTreeData() {
        return rpNeighbor.sendsData(source, group);
    }

    @Test
    void clearingTheRoutesEndsAJoinForEveryGroupOfAnRp() {
        downstream.sendsHolding(FOR_EVER, joinAll(rp));
        rig.act(router -> router.clearRoutes(group));
        assertThat(rig.view().routeCount()).isOne();
        rig.act(router -> router.clearRoutes(null));
        assertThat(rpNeighbor.received()).containsExactly(joinAll(rp), pruneAll(rp));
        assertThat(sharedTreeData()).isEmpty();
    }

    @Test
    void joinsWithoutAHoldtimeEndWhenTheirSenderLeaves() {
        downstream.sendsHolding(
                FOR_EVER, joinAll(rp), joinShared(rp, group), pruneRpt(source, group), join(source, ssmGroup));
        assertThat(rig.view().routeCount()).isEqualTo(4);
        downstream.saysGoodbye();
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void aJoinWithoutAHoldtimeEndsWhenItsSenderRestartsAndDoesNotRepeatIt() {
        downstream.sendsHolding(FOR_EVER, joinShared(rp, group));
        downstream.sends(joinShared(rp, group));
        downstream.restarts();
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(sharedTreeData()).isEmpty();
    }

    @Test
    void aJoinWithAHoldtimeOutlastsItsSender() {
        downstream.sendsHolding(FOR_EVER, joinShared(rp, group));
        downstream.sends(pruneShared(rp, group));
        downstream.sends(joinShared(rp, group));
        downstream.saysGoodbye();
        clock.advance(HOLDTIME - 1);
        assertThat(sharedTreeData()).containsExactly(downlink);
    }

    @Test
    void aJoinWithoutAHoldtimeFollowsItsLatestSender() {
        downstream.sendsHolding(FOR_EVER, joinShared(rp, group));
        rival.hello().sendsHolding(FOR_EVER, joinShared(rp, group));
        downstream.saysGoodbye();
        clock.advance(2 * HOLDTIME);
        assertThat(sharedTreeData()).containsExactly(downlink);
    }

    @Test
    void anotherRouterOnTheLinkIsAskedAndKeepsTheStreamWithoutAGap() {
        rival.hello().sendsHolding(FOR_EVER, joinShared(rp, group));
        rival.saysGoodbye();
        assertThat(downlink.pruneEchoes()).containsExactly(pruneShared(rp, group));
        clock.advance(OVERRIDE_INTERVAL);
        assertThat(sharedTreeData()).containsExactly(downlink);

        downstream.sends(joinShared(rp, group));
        clock.advance(HOLDTIME - 1);
        assertThat(sharedTreeData()).containsExactly(downlink);
        clock.advance(1);
        assertThat(sharedTreeData()).isEmpty();
    }

    @Test
    void joinsEndWhenTheirInterfaceBecomesPassive() {
        downstream.sends(joinAll(rp), joinShared(rp, group), join(source, ssmGroup));
        downlink.configure(config -> config.passive(true));
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void onlyTheJoinsOfANeighbourThatIsNoLongerAllowedEnd() {
        downstream.sends(joinShared(rp, group));
        rival.hello().sends(join(source, ssmGroup));
        downlink.configure(config -> config.allowedNeighbors(List.of(Prefix.host(downstream.linkAddress()))));
        clock.advance(JP_OVERRIDE_INTERVAL);
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();
        assertThat(sharedTreeData()).containsExactly(downlink);
    }
}
