package org.pimfabric.router.dense;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.view.GroupMode;

/** RFC 3973 4.1.3 and 4.2, scoping, and which groups are dense. */
class DenseForwardingTest extends DenseScenario {
    @Test
    void floodsFromTheFirstPacketToNeighboursAndMembersOnly() {
        assertThat(data()).containsExactly(downlink);
        receiver.joins(group);
        assertThat(data()).containsExactlyInAnyOrder(downlink, hosts);
        assertThat(downlink.data()).extracting(IpPacket::ttl).containsOnly(Rig.DATA_TTL - 1);
        assertThat(entry().copyToRouter()).isFalse();
    }

    @Test
    void membersAreServedWhoeverIsDrAndByTheirSourceFilters() {
        hosts.peer("10.0.4.2").hello(options -> options.drPriority(100)).sends(prune);
        receiver.joinsExcept(group, source);
        assertThat(data()).doesNotContain(hosts);
        sender.joins(source, group);
        assertThat(data()).contains(hosts);
    }

    @Test
    void aPrunedStreamIsDroppedWhereItEnters() {
        data();
        downstream.sends(prune);
        assertThat(entry().iif()).isEqualTo(sourceSide.name());
        assertThat(entry().routed()).isEmpty();
        assertThat(entry().copyToRouter()).isFalse();
    }

    @Test
    void aNewNeighbourIsFloodedAndGraftedFor() {
        data();
        downstream.sends(prune);
        rpNeighbor.hello();
        assertThat(upstream.receivedGrafts()).containsExactly(join);
        assertThat(data()).containsExactly(rpSide);
    }

    @Test
    void dataThatFailsTheRpfCheckOrHasNoRouteGoesNowhere() {
        receiver.joins(group);
        assertThat(downstream.sendsData(source, group)).isEmpty();
        assertThat(upstream.sendsData(address("10.77.0.1"), group)).isEmpty();
        rig.route("10.77.0.0/16", upstream);
        assertThat(upstream.sendsData(address("10.77.0.1"), group)).containsExactlyInAnyOrder(downlink, hosts);
    }

    @Test
    void aConnectedSourceThatNobodyWantsDrawsNoPruneAndNoRegister() {
        upstream.saysGoodbye();
        downstream.saysGoodbye();
        assertThat(sender.sendsData(group)).isEmpty();
        assertThat(sentOn(hosts)).isEqualTo("-");
        assertThat(rpSide.messages(Register.class)).isEmpty();
    }

    @Test
    void aBoundaryStopsTheGroupBothWaysForAsLongAsItStands() {
        receiver.joins(group);
        downlink.configure(on -> on.boundaries(List.of(Prefix.host(group))));
        rig.route("10.7.0.0/16", downstream);
        assertThat(data()).containsExactly(hosts);
        assertThat(downstream.sendsData(address("10.7.0.1"), group)).isEmpty();
        downstream.grafts(join);
        assertThat(sentOn(downlink)).isEqualTo("-");
        downlink.configure(on -> on.boundaries(List.of()));
        assertThat(data()).containsExactlyInAnyOrder(downlink, hosts);
        assertThat(downstream.sendsData(address("10.7.0.1"), group)).contains(hosts);
    }

    @ParameterizedTest(name = "threshold {0}")
    @CsvSource({"31, true", "32, false"})
    void aStreamPassesOnlyWithATtlAboveTheThreshold(int threshold, boolean passes) {
        receiver.joins(group);
        downlink.configure(on -> on.ttlThreshold(threshold));
        for (int packet = 0; packet < 2; packet++) {
            assertThat(data()).isEqualTo(passes ? List.of(downlink, hosts) : List.of(hosts));
        }
    }

    @Test
    void allStateDrainsAfterTheSourceStops() {
        rival.hello();
        data();
        rival.sendsData(source, group);
        downstream.sends(prune);
        upstream.sends(refresh().build());
        clock.advance(3 * SOURCE_LIFETIME);
        assertThat(rig.view().routeCount()).isZero();
        assertThat(rig.entryCount()).isZero();
    }

    @Test
    void denseSparseAndSsmGroupsShareTheInterfaces() {
        Address sparseGroup = address("239.1.1.1");
        rpNeighbor.hello();
        receiver.joins(sparseGroup);
        receiver.joins(source, ssmGroup);
        assertThat(data()).containsExactlyInAnyOrder(rpSide, downlink);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
        assertThat(rpNeighbor.sendsData(source, sparseGroup)).containsExactly(hosts);
        assertThat(rpNeighbor.received()).contains(Entry.joinShared(rp, sparseGroup));
    }

    @Test
    void sparseDenseFloodsUntilAnRpAppearsAndAgainWhenItGoes() {
        Address moving = address("239.1.1.1");
        rig.configure(config -> config.sparseDense(true).rp(RpConfig.builder().build()));
        rpNeighbor.hello();
        receiver.joins(moving);
        assertThat(upstream.sendsData(source, moving)).containsExactlyInAnyOrder(rpSide, downlink, hosts);

        rpNeighbor.sends(Bootstrap.of(
                rp,
                64,
                0,
                1,
                List.of(Bootstrap.Range.of(
                        EncodedGroup.of(family.allGroups()), List.of(Bootstrap.Rp.of(rp, 150, 0))))));
        assertThat(rpNeighbor.received()).containsExactly(Entry.joinShared(rp, moving));
        assertThat(rpNeighbor.sendsData(source, moving)).containsExactly(hosts);
        assertThat(rig.view().modeOf(group)).as("a configured dense range").isEqualTo(GroupMode.DENSE);

        clock.await(() -> rig.view().modeOf(moving) == GroupMode.DENSE, 300 * SECOND);
        assertThat(rpNeighbor.received()).contains(Entry.pruneShared(rp, moving));
        assertThat(upstream.sendsData(source, moving)).containsExactlyInAnyOrder(rpSide, downlink, hosts);
    }

    @Test
    void sparseDenseNeverFloodsAnSsmGroup() {
        rig.configure(config -> config.sparseDense(true));
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();
    }

    @Test
    void aGroupThatLeavesTheDenseRangeLosesItsRules() {
        data();
        rig.configure(config -> config.denseGroups(List.of()));
        assertThat(rig.entryCount()).isZero();
        assertThat(data()).isEmpty();
    }

    private ForwardingEntry entry() {
        return requireNonNull(rig.entry(source, group));
    }
}
