package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinDense;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneDense;
import static org.pimfabric.router.rig.Entry.pruneRpt;
import static org.pimfabric.router.rig.Entry.pruneShared;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Host;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;

/** Past a limit new state is refused, counted and journalled, and what runs is untouched. */
class LimitsTest extends Scenario {
    private void limit(UnaryOperator<Limits.Builder> change) {
        rig.configure(config -> config.limits(change.apply(Limits.builder()).build()));
    }

    private Entry[] joins(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(index -> join(source, address("232.2.0." + index)))
                .toArray(Entry[]::new);
    }

    private LimitView limitOn(Lan lan, LimitView.Kind kind) {
        return rig.view().limits().stream()
                .filter(each -> each.kind() == kind && lan.name().equals(each.interfaceName()))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void anInterfaceAtItsLimitKeepsItsRoutesAndOthersGoOn() {
        limit(limits -> limits.routesPerInterface(5));
        downstream.sends(joins(1, 9));
        assertThat(upstream.received()).containsExactly(joins(1, 6));
        assertThat(limitOn(downlink, LimitView.Kind.ROUTES))
                .extracting(LimitView::used, LimitView::refused)
                .containsExactly(5, 3L);
        assertThat(rig.drops(downlink)).containsEntry("limit-routes", 3L);

        clock.every(T_PERIODIC, () -> downstream.sends(joins(1, 9)));
        clock.advance(2 * HOLDTIME);
        receiver.joins(source, ssmGroup);
        assertThat(upstream.sendsData(source, address("232.2.0.5"))).containsExactly(downlink);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void aRefusedJoinIsServedWhenItIsRepeatedAndThereIsRoom() {
        limit(limits -> limits.routes(2));
        downstream.sends(joins(1, 4));
        downstream.sends(joins(1, 2)[0].opposite());
        downstream.sends(joins(2, 4));
        assertThat(upstream.received()).endsWith(joins(3, 4));
        assertThat(rig.view().routeCount()).isEqualTo(2);
    }

    @Test
    void junkStreamsAreCappedAndDoNotCrowdOutAnAwaitedOne() {
        limit(limits -> limits.unwantedStreamsPerInterface(10));
        for (int index = 1; index <= 200; index++) {
            sender.sendsData(address("239.9.9." + index));
        }
        assertThat(rig.entryCount()).isEqualTo(10);
        assertThat(rig.view().events(0))
                .filteredOn(event -> event.kind() == EventView.Kind.LIMIT)
                .hasSize(1);

        downstream.sends(joinShared(rp, group));
        assertThat(sender.sendsData(group)).containsExactly(downlink);
        clock.advance(3 * KEEPALIVE_PERIOD);
        assertThat(rig.view().limits())
                .filteredOn(each -> each.kind() != LimitView.Kind.NEIGHBORS)
                .allMatch(each -> each.used() == 0);
    }

    @Test
    void aFloodOfHellosDisplacesNoNeighbour() {
        limit(limits -> limits.neighborsPerInterface(3));
        for (int index = 20; index < 60; index++) {
            downlink.peer("10.0.3." + index).hello();
        }
        assertThat(rig.view().neighbors())
                .filteredOn(each -> each.interfaceName().equals(downlink.name()))
                .hasSize(3)
                .anyMatch(each -> each.address().equals(downstream.linkAddress()));
    }

    @Test
    void registersAreLimitedEachSecond() {
        limit(limits -> limits.registersPerSecond(4));
        for (int second = 0; second < 2; second++) {
            IntStream.range(0, 10).forEach(unused -> sender.sendsData(group));
            clock.advance(SECOND);
        }
        assertThat(rpSide.messages(Register.class)).hasSize(8);
    }

    @Test
    void anRpAtItsLimitStopsNewSources() {
        rig.rp(rpSide.address());
        receiver.joins(group);
        limit(limits -> limits.routesPerInterface(1));
        for (Address each : List.of(source, address("10.8.0.2"))) {
            upstream.relays(Register.of(rig.packet(each, group)), address("10.8.0.254"), rpSide.address());
        }
        assertThat(hosts.data()).extracting(IpPacket::source).containsExactly(source);
        assertThat(sourceSide.messages(RegisterStop.class))
                .containsExactly(RegisterStop.of(address("10.8.0.2"), group));
    }

    private void report(Host host, RecordType type, int groups) {
        host.sends(Report.of(IntStream.rangeClosed(1, groups)
                .mapToObj(index -> GroupRecord.of(type, address("239.2.0." + index)))
                .toList()));
    }

    @Test
    void assertsForTheGroupsOfAJoinedRpMakeNoRoutesPastTheLimit() {
        limit(limits -> limits.routesPerInterface(10));
        downstream.sends(joinAll(rp));
        for (int index = 1; index <= 50; index++) {
            downstream.assertsShared(anySource, address("239.2.0." + index), BETTER);
            downstream.asserts(source, address("239.3.0." + index), BETTER);
        }
        assertThat(rig.view().routeCount()).isEqualTo(10);
        receiver.joins(source, ssmGroup);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void anAssertThatDataSetsOffIsChargedToo() {
        limit(limits -> limits.routesPerInterface(2));
        downstream.sends(joinAll(rp));
        downstream.sendsData(source, group);
        assertThat(rig.view().routeCount()).isEqualTo(2);
        assertThat(downlink.messages(Assert.class)).isEmpty();
    }

    @Test
    void overheardPrunesMakeNoRoutesPastTheLimit() {
        limit(limits -> limits.routesPerInterface(3));
        receiver.joins(group);
        rpSibling
                .hello()
                .sendsToward(
                        rpNeighbor,
                        IntStream.range(1, 20)
                                .mapToObj(index -> pruneRpt(address("10.8.1." + index), group))
                                .toArray(Entry[]::new));
        assertThat(limitOn(rpSide, LimitView.Kind.ROUTES).used()).isEqualTo(3);
        assertThat(rig.view().routeCount()).isEqualTo(4);
    }

    @Test
    void denseMessagesMakeNoStatePastTheLimit() {
        rig.configure(config -> config.denseGroups(List.of(rig.addresses.prefix("238.0.0.0/8"))));
        limit(limits -> limits.routesPerInterface(1));
        Address flooded = address("238.1.1.1");
        upstream.sendsData(source, flooded);
        downstream.sends(pruneDense(source, address("238.2.0.1")), pruneDense(source, address("238.2.0.2")));
        downstream.sends(pruneDense(source, flooded));
        downstream.asserts(source, flooded, BETTER);
        downstream.asserts(source, flooded, WORSE);
        downstream.grafts(joinDense(source, address("238.2.0.3")), joinDense(source, flooded));

        assertThat(rig.view().routeCount()).isEqualTo(2);
        assertThat(rig.view().route(source, flooded).asserts()).isEmpty();
        assertThat(rig.drops(downlink)).containsEntry("limit-routes", 5L);
        assertThat(downlink.messages(JoinPrune.class)).flatMap(Entry::in).containsExactly(joinDense(source, flooded));
    }

    @Test
    void anInterfacePaysForTheRoutesThatItKeepsAliveWhoeverMadeThem() {
        limit(limits -> limits.routesPerInterface(3));
        Peer other = hosts.peer("10.0.4.2").hello();
        for (int index = 1; index <= 10; index++) {
            Entry join = joins(index, index + 1)[0];
            other.sends(join);
            downstream.sends(join);
            other.sends(join.opposite());
        }
        assertThat(limitOn(hosts, LimitView.Kind.ROUTES))
                .extracting(LimitView::used, LimitView::refused)
                .containsExactly(0, 0L);
        assertThat(limitOn(downlink, LimitView.Kind.ROUTES).used()).isEqualTo(3);
        assertThat(rig.view().routeCount()).isEqualTo(3);
    }

    @Test
    void aSharedRouteCountsOnceForTheRouterAndOnceForEachInterfaceThatAsks() {
        receiver.joins(source, ssmGroup);
        downstream.sends(join(source, ssmGroup));
        upstream.sendsData(source, ssmGroup);
        assertThat(rig.view().limits())
                .filteredOn(each -> each.kind() == LimitView.Kind.ROUTES && each.used() > 0)
                .extracting(LimitView::interfaceName, LimitView::used)
                .containsExactly(tuple(null, 1), tuple("downlink", 1), tuple("hosts", 1));
    }

    @Test
    void theRoutersOwnRowsAreTheLimitsThatItHas() {
        assertThat(rig.view().limits())
                .filteredOn(each -> each.interfaceName() == null)
                .extracting(LimitView::kind, LimitView::limit)
                .containsExactly(
                        tuple(LimitView.Kind.ROUTES, 200_000),
                        tuple(LimitView.Kind.MEMBERSHIPS, 200_000),
                        tuple(LimitView.Kind.TRACKED_HOSTS, 200_000),
                        tuple(LimitView.Kind.NEIGHBORS, 4_000),
                        tuple(LimitView.Kind.RP_MAPPINGS, 40_000),
                        tuple(LimitView.Kind.BOOTSTRAP_ENTRIES, 40_000),
                        tuple(LimitView.Kind.SCOPE_ZONES, 512));
    }

    @Test
    void refusalsAreDatedAndJournalledEveryTenSecondsAgainstTheInterfaceIfBothAreFull() {
        limit(limits -> limits.routes(1).routesPerInterface(1));
        assertThat(limitOn(downlink, LimitView.Kind.ROUTES).sinceLastRefusal()).isNull();
        for (int round = 0; round < 3; round++) {
            downstream.sends(joins(1, 3));
            clock.advance(5 * SECOND);
        }
        assertThat(limitOn(downlink, LimitView.Kind.ROUTES).sinceLastRefusal()).isEqualTo(5 * SECOND);
        assertThat(rig.view().events(0))
                .filteredOn(event -> event.kind() == EventView.Kind.LIMIT)
                .extracting(EventView::cause)
                .containsExactly("the interface's limit of 1 is reached", "the interface's limit of 1 is reached");
    }

    @Test
    void aSourceAtItsOwnLimitTakesOverNoCharge() {
        limit(limits -> limits.routesPerInterface(1));
        receiver.joins(source, ssmGroup);
        downstream.sends(join(sender.address(), group));
        sender.sendsData(group);
        downstream.sends(prune(sender.address(), group));
        assertThat(limitOn(hosts, LimitView.Kind.ROUTES).used()).isOne();
        assertThat(limitOn(downlink, LimitView.Kind.ROUTES).used()).isOne();
    }

    @Test
    void aFullRouterStillLetsAnInterfaceJoinWhatRuns() {
        limit(limits -> limits.routes(1));
        receiver.joins(source, ssmGroup);
        downstream.sends(join(source, ssmGroup));
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactlyInAnyOrder(downlink, hosts);
    }

    @Test
    void aSourceTakesOverTheChargeWhenItsLastReceiverLeaves() {
        downstream.sends(join(sender.address(), group));
        sender.sendsData(group);
        downstream.sends(prune(sender.address(), group));
        assertThat(limitOn(downlink, LimitView.Kind.ROUTES).used()).isZero();
        assertThat(limitOn(hosts, LimitView.Kind.ROUTES).used()).isOne();
    }

    @Test
    void membersPastTheRouteLimitWaitAndAreServedInOrderWhenThereIsRoom() {
        limit(limits -> limits.routesPerInterface(2));
        report(receiver, RecordType.TO_EX, 5);
        assertThat(rig.view().routeCount()).isEqualTo(2);
        assertThat(rig.drops(hosts)).containsEntry("limit-routes", 3L);

        receiver.leaves(address("239.2.0.3"));
        clock.advance(LEAVE_LATENCY);
        rig.clearLogs();
        receiver.leaves(address("239.2.0.1"));
        clock.advance(LEAVE_LATENCY);
        assertThat(rpNeighbor.received())
                .containsExactly(pruneShared(rp, address("239.2.0.1")), joinShared(rp, address("239.2.0.4")));
    }

    @Test
    void aWaitingMemberGetsNothingOfAnotherInterfacesRouteAndAStaticJoinNeverWaits() {
        limit(limits -> limits.routesPerInterface(1));
        receiver.joins(group);
        downstream.sends(join(source, ssmGroup));
        receiver.joins(source, ssmGroup);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(downlink);

        hosts.configure(config -> config.staticJoins(List.of(StaticJoin.of(source, ssmGroup))));
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactlyInAnyOrder(downlink, hosts);
    }

    @Test
    void aMemberWhoseGroupBecomesDenseWhileItWaitsGetsNoSparseRoute() {
        Address other = address("237.1.1.1");
        rig.configure(config -> config.sparseDense(true));
        limit(limits -> limits.routesPerInterface(1));
        Bootstrap.Range range = Bootstrap.Range.of(EncodedGroup.of(other), List.of(Bootstrap.Rp.of(rp, 10, 1)));
        rpNeighbor.sends(Bootstrap.of(rp, 1, 30, 1, List.of(range)));
        receiver.joins(source, other);
        receiver.joins(address("10.8.0.2"), other);
        clock.advance(10 * SECOND);
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void routesThatAreBuiltAgainAfterAClearAreChargedAgain() {
        limit(limits -> limits.routesPerInterface(2));
        report(receiver, RecordType.TO_EX, 5);
        rig.act(router -> router.clearRoutes(null));
        assertThat(limitOn(hosts, LimitView.Kind.ROUTES).used()).isEqualTo(2);
        assertThat(rig.view().routeCount()).isEqualTo(2);
    }

    @Test
    void sourcesThatFailTheRpfCheckTakeNoDropRulesPastTheLimit() {
        limit(limits -> limits.unwantedStreamsPerInterface(10));
        downstream.sends(joinShared(rp, group));
        for (int index = 1; index <= 200; index++) {
            sender.sendsData(address("10.8.1." + index), group);
        }
        assertThat(rig.entryCount()).isEqualTo(10);
        assertThat(rig.view().routeCount()).isEqualTo(11);
        assertThat(sender.sendsData(group)).containsExactly(downlink);
    }

    @Test
    void forgedPacketsOfRunningStreamsTakeNoDropRulesPastTheLimit() {
        limit(limits -> limits.unwantedStreamsPerInterface(2));
        downstream.sends(joins(1, 9));
        List<Address> groups =
                Stream.of(joins(1, 9)).map(join -> join.group().address()).toList();
        groups.forEach(each -> sender.sendsData(source, each));
        assertThat(groups)
                .filteredOn(each -> !rig.entry(source, each).dropOn().isEmpty())
                .hasSize(2);
        assertThat(groups).allMatch(each -> upstream.sendsData(source, each).equals(List.of(downlink)));
    }

    @Test
    void streamsWhoseReceiversLeaveTakeNoDropRulesPastTheLimit() {
        limit(limits -> limits.unwantedStreamsPerInterface(2));
        downstream.sends(joinShared(rp, group));
        for (int index = 120; index < 130; index++) {
            sender.sendsData(address("10.0.4." + index), group);
        }
        assertThat(rig.entryCount()).isEqualTo(10);
        downstream.sends(pruneShared(rp, group));
        assertThat(rig.entryCount()).isEqualTo(2);
    }

    @Test
    void onlyADenseStreamThatPassesTheRpfCheckIsAwaited() {
        Address flooded = address("238.1.1.1");
        rig.configure(config -> config.denseGroups(List.of(Prefix.host(flooded))));
        limit(limits -> limits.unwantedStreamsPerInterface(1));
        Host member = downlink.host("10.0.3.100");
        member.joins(flooded);
        for (int index = 1; index <= 20; index++) {
            sender.sendsData(address("10.8.1." + index), flooded);
        }
        assertThat(rig.view().routeCount()).isOne();
        assertThat(sender.sendsData(flooded)).contains(downlink);
    }

    @Test
    void aNeighbourKeepsABoundedNumberOfSecondaryAddresses() {
        List<Address> many = IntStream.range(0, 257)
                .mapToObj(index -> address("10.7." + index / 200 + "." + (1 + index % 200)))
                .toList();
        downstream.hello(options -> options.addresses(many.subList(0, 256)));
        assertThat(rig.drops(downlink)).isEmpty();
        downstream.hello(options -> options.addresses(many));
        assertThat(rig.drops(downlink)).containsOnlyKeys("too-many-secondary-addresses");
        assertThat(rig.view().neighbors())
                .anyMatch(each -> each.secondaryAddresses().equals(many.subList(0, 256)));
    }
}
