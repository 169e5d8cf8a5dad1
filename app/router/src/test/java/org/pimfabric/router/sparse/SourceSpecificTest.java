package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneRpt;
import static org.pimfabric.router.rig.Entry.pruneShared;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.rig.Host;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Scenario;

/** RFC 7761 4.8, and the ways in which a source tree is cut short. */
class SourceSpecificTest extends Scenario {
    @Test
    void aJoinBuildsTheTreeAtOnceAndALeaveRemovesIt() {
        receiver.joins(source, ssmGroup);
        assertThat(upstream.received()).containsExactly(join(source, ssmGroup));
        assertThat(rig.entry(source, ssmGroup))
                .isEqualTo(ForwardingEntry.of(
                        ForwardingEntry.Tree.SOURCE,
                        sourceSide.name(),
                        List.of(hosts.name()),
                        List.of(),
                        false,
                        List.of()));
        upstream.sendsData(source, ssmGroup);
        rig.reportCounters();

        receiver.leaves(source, ssmGroup);
        clock.advance(LEAVE_LATENCY);
        assertThat(upstream.received()).endsWith(prune(source, ssmGroup));
        assertThat(rig.entryCount()).isZero();
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void keepsNoSharedTreeState() {
        receiver.joins(ssmGroup);
        downstream.sends(joinShared(rp, ssmGroup), pruneRpt(source, ssmGroup));
        assertThat(rig.view().routeCount()).isZero();
        assertThat(rig.drops(downlink)).containsEntry("shared-tree-in-ssm-range", 2L);
        assertThat(rig.view().membershipsOf(ssmGroup).get(0).ignoredBecause()).isNotEmpty();
    }

    @Test
    void theSsmRangeCanChangeLive() {
        receiver.joins(group);
        downstream.sends(join(source, group));
        rig.clearLogs();
        rig.configure(config -> config.ssmGroups(List.of(rig.addresses.prefix("239.1.0.0/16"))));
        assertThat(rpNeighbor.received()).containsExactly(pruneShared(rp, group));
        assertThat(upstream.sendsData(source, group)).containsExactly(downlink);
    }

    @Test
    void onlyTheDrServesMembers() {
        receiver.joins(source, ssmGroup);
        Peer better = hosts.peer("10.0.4.2").hello(options -> options.drPriority(100));
        assertThat(upstream.received()).endsWith(prune(source, ssmGroup));
        better.saysGoodbye();
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void nothingCrossesABoundaryEitherWay() {
        downstream.sends(join(source, ssmGroup));
        downlink.configure(config -> config.boundaries(List.of(rig.addresses.prefix("232.1.0.0/16"))));
        downstream.sends(join(source, ssmGroup));
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();

        Host beyond = downlink.host("10.0.3.100");
        receiver.joins(beyond.address(), ssmGroup);
        assertThat(beyond.sendsData(ssmGroup)).isEmpty();
    }

    @Test
    void aTtlThresholdStopsAStreamOnOneInterface() {
        hosts.configure(config -> config.ttlThreshold(Rig.DATA_TTL));
        downlink.configure(config -> config.ttlThreshold(Rig.DATA_TTL - 1));
        receiver.joins(source, ssmGroup);
        downstream.sends(join(source, ssmGroup));
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(downlink);
        assertThat(rig.entry(source, ssmGroup).routed()).containsExactly(downlink.name());
    }

    @Test
    void fallsBackToTheNextRouteWhenALinkGoesDown() {
        List<StaticRoute> routes = new ArrayList<>(rig.config().routes());
        routes.add(StaticRoute.of(rig.addresses.prefix(SOURCES), rpNeighbor.address(), null, Rig.PREFERENCE + 1, 0));
        rig.configure(config -> config.routes(routes));
        receiver.joins(source, ssmGroup);
        sourceSide.goesDown();
        assertThat(rpNeighbor.received()).containsExactly(join(source, ssmGroup));
        assertThat(rpNeighbor.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void portsThatShareASubnetGetTheStreamUnchanged() {
        Lan twin = rig.lan("twin", "10.0.4.11");
        Lan idle = rig.lan("idle", "10.0.4.12");
        twin.host("10.0.4.102").joins(sender.address(), ssmGroup);
        downstream.sends(join(sender.address(), ssmGroup));
        IpPacket local = rig.packet(sender.address(), ssmGroup).withTtl(1);
        assertThat(sender.sends(local)).containsExactly(twin);
        assertThat(twin.data()).containsExactly(local);
        assertThat(sender.sendsData(ssmGroup)).containsExactlyInAnyOrder(twin, downlink);
        assertThat(idle.data()).isEmpty();
    }

    @Test
    void followsASourceToAnotherPortOfItsSubnetOnlyIfItAnswersThere() {
        Lan twin = rig.lan("twin", "10.0.4.11");
        downstream.sends(join(sender.address(), ssmGroup));
        sender.sendsData(ssmGroup);
        twin.host("10.0.4.66").sendsData(sender.address(), ssmGroup);
        assertThat(rig.entry(sender.address(), ssmGroup).iif()).isEqualTo(hosts.name());

        twin.host("10.0.4.101");
        clock.advance(2 * SECOND);
        assertThat(rig.entry(sender.address(), ssmGroup).iif()).isEqualTo(twin.name());
    }

    @Test
    void servesMoreThanSixtyFourInterfaces() {
        for (int index = 0; index < 70; index++) {
            rig.lan("lan" + index, "10.1." + index + ".10")
                    .host("10.1." + index + ".100")
                    .joins(source, ssmGroup);
        }
        assertThat(upstream.sendsData(source, ssmGroup)).hasSize(70).doesNotHaveDuplicates();
    }
}
