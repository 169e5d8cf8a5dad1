package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.fabric.UnusedSwitch;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.UdpDatagram;

class ExplainSsmTest extends ExplainScenario {
    @BeforeEach
    void aWorkingStream() {
        receiver.joins(source, ssmGroup);
        flows(upstream, source, ssmGroup, hosts);
    }

    @Test
    void tellsHowTheStreamArrives() {
        var reply = assertVerdict("arrives", "source tree", "from 10.0.1.2 on sourceSide", "s1 > s2 > s3");

        assertThat(reply.path("steps").findValuesAsText("check"))
                .containsExactly("interface", "group", "membership", "dr", "rpf", "upstream", "switches", "traffic");
        assertThat(reply.at("/steps/7/text").asText()).contains("has not seen their TTL");
    }

    @Test
    void noRoute() {
        configure("'routes': []");

        assertVerdict("no-route", "no route to the source 10.8.0.1", "\"routes\"");
    }

    @Test
    void theRoutesInterfaceIsDown() {
        silence.run();
        sourceSide.goesDown();

        assertVerdict("no-route", "sourceSide", "port of:0000000000000001/1 is down");
    }

    @Test
    void silentUpstream() {
        silence.run();
        upstream.saysGoodbye();
        sibling.hello();
        later();

        assertVerdict("silent-upstream", "10.0.1.2 sends no PIM Hellos", "come from " + sibling.linkAddress());
    }

    @Test
    void passiveUpstreamInterface() {
        silence.run();
        configure(sourceSide, "'passive': true");
        later();

        assertVerdict("silent-upstream", "sourceSide is passive");
    }

    @Test
    void notDr() {
        var other = hosts.peer("10.0.4.2").hello(hello -> hello.drPriority(7L));

        assertVerdict("not-dr", other.linkAddress().toString(), "priority is 7, ours 1", "drPriority");
    }

    @Test
    void lostAssert() {
        var other = hosts.peer("10.0.4.2").hello();
        other.asserts(source, ssmGroup, BETTER);

        assertVerdict("lost-assert", other.linkAddress().toString(), "metric 10");
    }

    @Test
    void anSsmGroupWithoutASource() {
        receiver.leaves(source, ssmGroup);
        receiver.joins(ssmGroup);
        later();

        assertVerdict("ssm-needs-source", "without naming a source", "ssmMappings");
        question = "group=232.1.1.1";
        assertVerdict("ssm-needs-source");

        configure("'ssmMappings': [{'groups': ['232.0.0.0/8'], 'sources': ['10.8.0.1']}]");
        later();
        assertVerdict("arrives");
    }

    @Test
    void aBoundaryTowardTheReceiver() {
        configure(hosts, "'boundaries': ['232.1.0.0/16']");

        assertVerdict("boundary", "hosts is a boundary for 232.1.0.0/16");
    }

    @Test
    void aBoundaryTowardTheSource() {
        configure(sourceSide, "'boundaries': ['232.1.0.0/16']");

        assertVerdict("boundary", "sourceSide is a boundary");
    }

    @Test
    void aSourceBoundary() {
        configure(sourceSide, "'sourceBoundaries': [{'sources': ['10.8.0.1']}]");

        assertVerdict("boundary", "sourceSide is a boundary for", "sourceBoundaries");
    }

    @Test
    void aReportFilter() {
        configure(hosts, "'allowedReports': [{'sources': ['10.8.0.2']}]");

        assertVerdict("boundary", "The hosts on hosts may not ask for", "allowedReports");
    }

    @Test
    void aJoinFilter() {
        configure(downlink, "'allowedJoins': [{'groups': ['239.0.0.0/8']}]");
        question = "source=10.8.0.1&group=232.1.1.1&interface=downlink";

        assertVerdict("boundary", "The routers on downlink may not ask for", "allowedJoins");
    }

    @Test
    void aGroupFilter() {
        configure(hosts, "'allowedGroups': ['239.0.0.0/8']");

        assertVerdict("boundary", "allowedGroups");
    }

    @Test
    void aSourceFilter() {
        configure(sourceSide, "'allowedSources': ['10.8.9.0/24']");

        assertVerdict("source-filtered", "allowedSources");
    }

    @Test
    void wrongIngress() {
        silence.run();
        rpNeighbor.streams(source, ssmGroup);
        later();

        assertVerdict("wrong-ingress", "wrong interface, rpSide", "is sourceSide, by the route 10.8.0.0/16");
    }

    @Test
    void silentSource() {
        silence.run();
        later();

        assertVerdict("silent-source", "No packet", "go on from 10.0.1.2");
    }

    @Test
    void partitionedFabric() {
        fabric.cut(2, 3);

        assertVerdict("partitioned", "from s1 (sourceSide) to s3 (hosts)");
    }

    @Test
    void aSwitchRefusesTheRule() {
        fabric.answers(2, FlowStatus.FAILED);

        assertVerdict("rule-refused", "switch s2", PlannedFabric.REFUSAL);
        assertThat(problems())
                .containsExactly("s2 (of:0000000000000002) is without 1 rule, because " + PlannedFabric.REFUSAL + ".");
    }

    private List<String> problems() {
        return read(Topic.STATUS, "").path("problems").findValuesAsText("message");
    }

    @Test
    void aRuleHasNotBeenReadBackYet() {
        fabric.answers(3, FlowStatus.ACCEPTED);

        assertVerdict("rule-pending", "switch s3 has not yet been seen to hold");
    }

    @Test
    void noSwitchCanDecrementTheTtl() {
        IntStream.rangeClosed(1, 3).forEach(number -> fabric.limit(number, Abilities.without(Ability.TTL_DECREMENT)));

        assertVerdict("arrives", "But the TTL is not decremented, as s3 cannot");
        assertThat(problems()).hasSize(3).allMatch(problem -> problem.contains("lacks ttl-decrement"));
    }

    @Test
    void aFlowTableIsFull() {
        fabric.limit(3, Abilities.of(Set.of(), false, 5, Abilities.UNLIMITED));
        fabric.relearn();

        assertVerdict("table-full", "the flow table of s3 is full", "maxFlows");
        assertThat(problems()).singleElement().asString().contains("s3", "1 stream must wait");
    }

    @Test
    void theControllerIsFull() {
        fabric.holdAtMost(0);
        fabric.relearn();

        assertVerdict("table-full", "the controller holds as many flows as it may", "heap");
    }

    @Test
    void theReceiversSwitchIsNotUsed() {
        hosts.goesDown();
        fabric.disconnect(3);
        fabric.unused.add(UnusedSwitch.of(PlannedFabric.device(3), "s3", "it speaks OpenFlow 1.0", false));

        assertVerdict("interface-down", "s3 is not used: it speaks OpenFlow 1.0");
        assertThat(problems()).singleElement().asString().contains("is not used");
    }

    @Test
    void aSwitchHasNotAnsweredYet() {
        fabric.answers(3, FlowStatus.PENDING);

        assertVerdict("rule-pending", "switch s3");
    }

    @Test
    void aFaultOnAnotherBranchIsNotThisReceiversConcern() {
        rpSide.host("10.0.2.100").joins(source, ssmGroup);
        fabric.answers(4, FlowStatus.FAILED);

        assertVerdict("arrives");
        question = "group=232.1.1.1";
        assertThat(assertVerdict("rule-refused").path("interface").asText()).isEqualTo("rpSide");
    }

    @Test
    void theReceiversSwitchIsGone() {
        hosts.goesDown();
        fabric.disconnect(3);

        assertVerdict("interface-down", "of:0000000000000003 is not connected");
    }

    @Test
    void theReceiverHasLeft() {
        receiver.leaves(source, ssmGroup);
        later();

        assertVerdict("no-member", "on hosts");
        question = "group=232.1.1.1";
        assertVerdict("no-member", "any interface");
    }

    @Test
    void membershipIsOff() {
        configure(hosts, "'membership': {'enabled': false}");

        assertVerdict("no-member", (family == Family.IPV4 ? "IGMP" : "MLD") + " is off here");
    }

    @Test
    void theReceiverWantsAnotherSource() {
        question = "source=10.8.0.2&group=232.1.1.1&interface=hosts";

        assertVerdict("source-not-wanted", "only from 10.8.0.1");
    }

    @Test
    void ofTwoWantedSourcesTheFailingOneIsTold() {
        receiver.joins(address("10.8.0.2"), ssmGroup);
        question = "group=232.1.1.1&interface=hosts";

        assertVerdict("silent-source", "10.8.0.2");
    }

    @Test
    void theReceiverIsOnTheSourcesSide() {
        sourceSide.host("10.0.1.100").joins(source, ssmGroup);
        question = "group=232.1.1.1&interface=sourceSide";

        assertVerdict("incoming-interface", "straight from 10.0.1.2");
    }

    @Test
    void aTtlThreshold() {
        configure(hosts, "'ttlThreshold': 40");
        later();

        assertVerdict("ttl-too-low", "TTL 32", "more than 40");
    }

    @Test
    void aSenderThatLeavesItsTtlAtOne() {
        var other = address("232.2.2.2");
        upstream.sends(UdpDatagram.of(5000, 5000, new byte[8]).toPacket(source, other, 1));
        receiver.joins(source, other);
        question = "group=232.2.2.2";

        assertVerdict("ttl-too-low", "TTL 1");
    }

    @Test
    void aLimitOnMemberships() {
        configure("'limits': {'membershipsPerInterface': 1}");
        receiver.joins(source, address("232.2.2.2"));

        assertVerdict("arrives");
        question = "source=10.8.0.1&group=232.2.2.2&interface=hosts";
        assertVerdict("limit-reached", "1 memberships on hosts", "membershipsPerInterface");
    }

    @Test
    void aLimitOnRoutes() {
        configure("'limits': {'routes': 1}");
        downstream.sends(join(source, address("232.2.2.2")));

        assertVerdict("arrives");
        question = "source=10.8.0.1&group=232.2.2.2&interface=downlink";
        assertVerdict("limit-reached", "routes in all");
    }

    @Test
    void aMemberThatWaitsForRoomOnARouteThatRuns() {
        configure("'limits': {'routesPerInterface': 1}");
        Address other = address("232.2.2.2");
        downstream.sends(join(source, other));
        receiver.joins(source, other);

        question = "source=10.8.0.1&group=232.2.2.2&interface=hosts";
        assertVerdict("limit-reached", "1 routes on hosts", "routesPerInterface");
    }

    @Test
    void aLimitOnNeighborsKeepsTheNextHopOut() {
        silence.run();
        upstream.saysGoodbye();
        configure("'limits': {'neighborsPerInterface': 1}");
        sibling.hello();
        upstream.hello();
        later();

        assertVerdict("limit-reached", "neighbors on sourceSide", "neighborsPerInterface");
    }

    @Test
    void aLinkLocalGroup() {
        question = "interface=hosts&group=" + family.allRouters();

        assertVerdict("link-local-group");
    }

    @Test
    void anInterfaceWithoutTheGroupsFamily() {
        String other = family == Family.IPV4 ? "ff3e::8000:1" : "232.1.1.1";

        assertThat(service.read(Topic.EXPLAIN, Map.of("interface", "hosts", "group", other))
                        .path("verdict")
                        .asText())
                .isEqualTo("no-address");
    }
}
