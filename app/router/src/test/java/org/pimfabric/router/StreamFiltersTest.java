package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinDense;
import static org.pimfabric.router.rig.Entry.joinRpt;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.config.SsmMapping;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.config.StreamRange;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.RouteView;

/** Filters by source and group: on Joins, on reports, and as boundaries. Each applies to what is there already, too. */
class StreamFiltersTest extends Scenario {
    private Address other;

    @BeforeEach
    void nameAnotherSource() {
        other = address("10.8.0.2");
    }

    private static List<StreamRange> only(Address from, Address to) {
        return List.of(StreamRange.of(List.of(Prefix.host(from)), List.of(Prefix.host(to))));
    }

    private static List<StreamRange> anySourceOf(Address to) {
        return List.of(StreamRange.of(List.of(), List.of(Prefix.host(to))));
    }

    @Test
    void aJoinFilterThatNamesSourcesAllowsOnlyTheirTrees() {
        downlink.configure(config -> config.allowedJoins(only(source, group)));
        downstream.sends(
                join(source, group), join(other, group), join(source, ssmGroup), joinShared(rp, group), joinAll(rp));
        assertThat(upstream.received()).containsExactly(join(source, group));
        assertThat(rpNeighbor.received()).isEmpty();
        assertThat(rig.drops(downlink)).containsOnly(Map.entry("join-not-allowed", 4L));
    }

    @Test
    void aJoinFilterWithoutSourcesAllowsEveryTreeOfItsGroups() {
        downlink.configure(config -> config.allowedJoins(anySourceOf(group)));
        downstream.sends(join(other, group), joinShared(rp, group), pruneRpt(source, group));
        downstream.sends(joinRpt(source, group));
        assertThat(upstream.received()).containsExactly(join(other, group));
        assertThat(rpNeighbor.sendsData(source, group)).containsExactly(downlink);
        assertThat(rig.drops(downlink)).isEmpty();
    }

    @Test
    void aBarredJoinTakesNoRoomFromTheNextInItsMessage() {
        rig.configure(
                config -> config.limits(Limits.builder().routesPerInterface(1).build()));
        downlink.configure(config -> config.allowedJoins(anySourceOf(group)).sourceBoundaries(only(other, group)));
        downstream.sends(join(source, ssmGroup), join(other, group), join(source, group));
        assertThat(upstream.received()).containsExactly(join(source, group));
    }

    @Test
    void eachReasonToBarDataHasItsCounter() {
        hosts.configure(config -> config.allowedSources(List.of(Prefix.host(sender.address())))
                .sourceBoundaries(only(sender.address(), group)));
        receiver.sendsData(group);
        sender.sendsData(group);
        receiver.joins(sender.address(), group);
        assertThat(rig.drops(hosts)).containsOnlyKeys("source-not-allowed", "boundary");
        assertThat(rig.view().membershipsOf(group))
                .extracting(MembershipView::ignoredBecause)
                .containsExactly("the interface is a boundary for the source");
    }

    @Test
    void joinsThatANewFilterBarsAreGone() {
        downstream.sends(join(source, ssmGroup), join(other, ssmGroup), joinShared(rp, group), joinAll(rp));
        downlink.configure(config -> config.allowedJoins(only(source, ssmGroup)));
        assertThat(rig.view().routes(null, null, 10))
                .extracting(RouteView::source)
                .containsExactly(source);
    }

    @Test
    void aReportFilterServesWhatItAllowsAndListsTheRestWithTheReason() {
        receiver.joins(source, ssmGroup);
        receiver.joins(other, ssmGroup);
        receiver.joins(group);
        hosts.configure(config -> config.allowedReports(only(source, ssmGroup)));

        assertThat(rig.view().routes(null, null, 10))
                .extracting(RouteView::source)
                .containsExactly(source);
        String barred = "the request is not among the reports allowed on the interface";
        assertThat(rig.view().memberships(null, 10))
                .extracting(MembershipView::sources, MembershipView::ignoredBecause)
                .containsExactlyInAnyOrder(
                        tuple(List.of(source), null), tuple(List.of(other), barred), tuple(List.of(), barred));
    }

    @Test
    void aReportFilterJudgesMappedSourcesAndSparesStaticJoins() {
        rig.configure(config ->
                config.ssmMappings(List.of(SsmMapping.of(List.of(Prefix.host(ssmGroup)), List.of(source, other)))));
        hosts.configure(config ->
                config.allowedReports(only(source, ssmGroup)).staticJoins(List.of(StaticJoin.of(null, group))));
        receiver.joins(ssmGroup);
        assertThat(upstream.received()).containsExactly(join(source, ssmGroup));
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group));
    }

    @Test
    void aSourceBoundaryStopsOneSourceOfASharedTreeOnItsWayOut() {
        rig.configure(config -> config.sptThresholds(List.of(SptThreshold.of(family.allGroups(), SptThreshold.NEVER))));
        receiver.joins(group);
        downstream.sends(joinShared(rp, group), join(source, group));
        rpNeighbor.sendsData(source, group);
        List.of(hosts, downlink).forEach(lan -> lan.configure(config -> config.sourceBoundaries(only(source, group))));
        downstream.sends(join(source, group));

        assertThat(rpNeighbor.sendsData(source, group)).isEmpty();
        assertThat(upstream.sendsData(source, group)).isEmpty();
        assertThat(rpNeighbor.sendsData(other, group)).containsExactlyInAnyOrder(hosts, downlink);
        assertThat(rig.drops(downlink)).containsOnlyKeys("boundary");
    }

    @Test
    void aSourceBoundaryStopsOneSourceOnItsWayInAndItsJoin() {
        List.of(sourceSide, rpSide)
                .forEach(lan -> lan.configure(config -> config.sourceBoundaries(only(source, group))));
        receiver.joins(group);
        downstream.sends(join(source, group));
        assertThat(upstream.received()).isEmpty();
        assertThat(rpNeighbor.sendsData(source, group)).isEmpty();
        assertThat(rpNeighbor.sendsData(other, group)).containsExactly(hosts);
    }

    @Test
    void aSourceBoundaryHoldsInDenseMode() {
        Address flooded = address("238.1.1.1");
        rig.configure(config -> config.denseGroups(List.of(Prefix.host(flooded))));
        downlink.configure(config -> config.sourceBoundaries(only(source, flooded)));
        assertThat(upstream.sendsData(source, flooded)).containsExactly(rpSide);
        assertThat(upstream.sendsData(other, flooded)).containsExactlyInAnyOrder(rpSide, downlink);
        downstream.grafts(joinDense(source, flooded));
        assertThat(downlink.messages(JoinPrune.class)).flatMap(Entry::in).isEmpty();
    }

    @Test
    void aSourceBoundaryHoldsForRegistersSentAndRelayedAndForTheirStops() {
        rpSide.configure(config -> config.sourceBoundaries(only(sender.address(), group)));
        downlink.configure(config -> config.sourceBoundaries(only(receiver.address(), group)));
        sender.sendsData(group);
        upstream.relays(Register.of(rig.packet(sender.address(), group)), other, rp);
        receiver.sendsData(group);
        downstream.relays(RegisterStop.of(receiver.address(), group), rp, hosts.address());
        downstream.relays(RegisterStop.of(anySource, group), rp, hosts.address());
        receiver.sendsData(group);
        assertThat(rpSide.messages(Register.class))
                .extracting(Register::source)
                .containsExactly(receiver.address(), receiver.address());
    }

    @Test
    void registersComeFromTheChosenAddress() {
        rig.configure(
                config -> config.registerSourceAddresses(List.of(Address.parse("192.0.2.1"), downlink.address())));
        sender.sendsData(group);
        assertThat(rpSide.sent(Register.class))
                .extracting(sent -> sent.packet().source())
                .containsExactly(downlink.address());
    }

    @Test
    void aJoinThatNamesAnotherRpCanBeAcceptedAndLeadsToOurs() {
        rig.configure(config -> config.acceptJoinsToOtherRps(true));
        downstream.sends(joinShared(other, group), joinShared(other, address("238.1.1.1")));
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group));
        assertThat(rig.drops(downlink)).containsOnlyKeys("join-without-rp");
    }
}
