package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;

/** States that nothing would ever end, each first met in the simulator. */
class StuckStateTest extends Scenario {
    @Test
    void anUnchangedCounterDoesNotKeepASilentSourceAlive() {
        rig.configure(config -> config.denseGroups(List.of(rig.addresses.prefix("239.0.0.0/8"))));
        clock.every(5 * SECOND, rig::reportCounters);
        Runnable stop = upstream.streams(source, group);
        clock.advance(20 * SECOND);

        stop.run();
        clock.advance(3 * KEEPALIVE_PERIOD);

        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void asksForTheAssertThatSetsTheSptBitWhenOnlyTheSourceTreeForwards() {
        bringBothTreesInByOneInterface();
        downstream.sends(join(source, group));
        assertThat(rpSibling.sendsData(source, group)).containsExactly(hosts);

        clock.await(() -> rpSibling.heard(Assert.class).contains(Assert.cancel(source, group)), 3 * SECOND);
        rpSibling.asserts(source, group, Rig.METRIC);

        assertThat(rpSibling.sendsData(source, group)).containsExactlyInAnyOrder(hosts, downlink);
    }

    @Test
    void asksForNoAssertWhenNobodyWaitsForIt() {
        bringBothTreesInByOneInterface();
        downstream.sends(join(source, group));
        rpSibling.streams(source, group);

        downstream.sends(prune(source, group));
        clock.advance(T_PERIODIC);

        assertThat(rpSibling.heard(Assert.class)).isEmpty();
    }

    @Test
    void doesNotPruneTheSharedTreesNeighbourJustAsThatWinsTheAssertForTheirLink() {
        rpSide.host("10.0.2.100").joins(group);
        rpNeighbor.sendsData(source, group);
        upstream.sendsData(source, group);

        rpNeighbor.asserts(source, group, BETTER);
        clock.advance(OVERRIDE_INTERVAL);

        assertThat(rpNeighbor.received()).doesNotContain(pruneRpt(source, group));
        assertThat(upstream.received()).containsExactly(join(source, group), prune(source, group));
    }

    private void bringBothTreesInByOneInterface() {
        rig.route(SOURCES, rpSibling.hello());
        rig.configure(config -> config.sptThresholds(List.of(SptThreshold.of(family.allGroups(), SptThreshold.NEVER))));
        receiver.joins(group);
    }
}
