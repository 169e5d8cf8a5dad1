package org.pimfabric.router.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Host;
import org.pimfabric.router.rig.Scenario;

/** RFC 4605: {@code sourceSide} is a proxy, and {@code querier} the router beyond it. */
class ProxyTest extends Scenario {
    private Host querier;

    @BeforeEach
    void makeItAProxy() {
        querier = sourceSide.host("10.0.1.1");
        sourceSide.configure(config -> config.proxy(true));
        rig.clearLogs();
    }

    /** Returns the records sent upstream since the last call. */
    private List<GroupRecord> reported() {
        List<GroupRecord> records = sourceSide.messages(Report.class).stream()
                .flatMap(report -> report.records().stream())
                .toList();
        rig.clearLogs();
        return records;
    }

    private void settle() {
        clock.advance(5 * SECOND);
        rig.clearLogs();
    }

    private void query(Address about, Address... sources) {
        querier.sends(Query.of(about, List.of(sources), SECOND, false, 2, 125 * SECOND));
        clock.advance(SECOND);
    }

    @Test
    void asksForAChannelTwiceAndGivesItUpTwice() {
        receiver.joins(source, ssmGroup);
        GroupRecord allow = GroupRecord.of(RecordType.ALLOW, ssmGroup, source);
        assertThat(reported()).containsExactly(allow);
        assertThat(querier.sendsData(source, ssmGroup)).containsExactly(hosts);
        clock.advance(5 * SECOND);
        assertThat(reported()).containsExactly(allow);

        receiver.leaves(source, ssmGroup);
        clock.advance(5 * SECOND);
        GroupRecord block = GroupRecord.of(RecordType.BLOCK, ssmGroup, source);
        assertThat(reported()).containsExactly(block, block);
        query(anySource);
        assertThat(reported()).isEmpty();
    }

    @Test
    void sendsNeitherPimNorQueries() {
        receiver.joins(source, ssmGroup);
        clock.advance(300 * SECOND);
        assertThat(sourceSide.messages(PimMessage.class)).isEmpty();
        assertThat(sourceSide.messages(Query.class)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"239.1.1.1", "238.1.1.1", "237.1.1.1"})
    void bringsAnySourceWithAnRpWithoutOneAndInDenseMode(String groupText) {
        rig.configure(config -> config.denseGroups(List.of(rig.addresses.prefix("238.0.0.0/8"))));
        Address wanted = address(groupText);
        receiver.joins(wanted);
        assertThat(reported()).containsExactly(GroupRecord.of(RecordType.TO_EX, wanted));
        for (Address from : List.of(source, address("10.77.0.1"))) {
            assertThat(querier.sendsData(from, wanted)).contains(hosts);
            assertThat(querier.sendsData(from, wanted)).contains(hosts);
        }
    }

    @Test
    void registersWhatItBrings() {
        querier.sendsData(source, group);
        assertThat(rpSide.messages(Register.class)).hasSize(1);
    }

    @Test
    void asksForWhatRoutersJoin() {
        downstream.sends(Entry.join(source, ssmGroup), Entry.joinShared(rp, group));
        assertThat(reported())
                .containsExactlyInAnyOrder(
                        GroupRecord.of(RecordType.ALLOW, ssmGroup, source), GroupRecord.of(RecordType.TO_EX, group));
        settle();
        downstream.sends(Entry.prune(source, ssmGroup), Entry.pruneShared(rp, group));
        assertThat(reported())
                .containsExactlyInAnyOrder(
                        GroupRecord.of(RecordType.BLOCK, ssmGroup, source), GroupRecord.of(RecordType.TO_IN, group));
    }

    @Test
    void excludesASourceOnlyWhileEveryoneDoes() {
        receiver.joinsExcept(group, source);
        assertThat(reported()).containsExactly(GroupRecord.of(RecordType.TO_EX, group, source));
        settle();
        downlink.host("10.0.3.100").joins(group);
        assertThat(reported()).containsExactly(GroupRecord.of(RecordType.ALLOW, group, source));
    }

    @Test
    void followsTheRouteToASource() {
        receiver.joins(source, ssmGroup);
        settle();
        rig.route(SOURCES, rpNeighbor);
        assertThat(rpNeighbor.received()).containsExactly(Entry.join(source, ssmGroup));
        assertThat(reported()).containsExactly(GroupRecord.of(RecordType.BLOCK, ssmGroup, source));
    }

    @Test
    void asksForNothingAcrossABoundary() {
        sourceSide.configure(config -> config.boundaries(List.of(family.allGroups())));
        receiver.joins(group);
        receiver.joins(source, ssmGroup);
        assertThat(reported()).isEmpty();
    }

    @Test
    void answersEachKindOfQuery() {
        receiver.joins(source, ssmGroup);
        receiver.joins(group);
        settle();
        GroupRecord channel = GroupRecord.of(RecordType.IS_IN, ssmGroup, source);
        query(anySource);
        assertThat(reported()).containsExactlyInAnyOrder(channel, GroupRecord.of(RecordType.IS_EX, group));
        query(ssmGroup);
        assertThat(reported()).containsExactly(channel);
        query(ssmGroup, address("10.8.0.2"));
        assertThat(reported()).isEmpty();
        query(group, source);
        assertThat(reported()).containsExactly(GroupRecord.of(RecordType.IS_IN, group, source));
    }

    @Test
    void speaksAnOlderQueriersVersion() {
        querier.sends(Query.older(Version.V2, anySource, SECOND));
        receiver.joins(group);
        receiver.joins(source, ssmGroup);
        assertThat(sourceSide.messages(MembershipMessage.class)).containsExactly(OlderReport.of(Version.V2, group));
        receiver.leaves(group);
        clock.advance(LEAVE_LATENCY);
        assertThat(sourceSide.messages(MembershipMessage.class)).endsWith(Leave.of(group));
    }

    @Test
    void splitsALongReport() {
        IntStream.range(0, 800)
                .forEach(index ->
                        receiver.joins(address("10.8." + (1 + index / 200) + "." + (1 + index % 200)), ssmGroup));
        settle();
        query(anySource);
        assertThat(sourceSide.sent(Report.class))
                .hasSizeGreaterThan(1)
                .allMatch(sent -> sent.packet().length() <= 1500);
        assertThat(reported().stream()
                        .flatMap(record -> record.sources().stream())
                        .distinct())
                .hasSize(800);
    }

    @Test
    void asksAgainWhenItsLinkReturnsAndLeavesWhenItIsNoProxyAnyMore() {
        receiver.joins(source, ssmGroup);
        sourceSide.goesDown();
        settle();
        sourceSide.comesUp();
        assertThat(reported()).containsExactly(GroupRecord.of(RecordType.ALLOW, ssmGroup, source));
        sourceSide.configure(config -> config.proxy(false));
        assertThat(reported()).containsExactly(GroupRecord.of(RecordType.TO_IN, ssmGroup));
    }

    @Test
    void sendsLocalSourcesUpstreamUnasked() {
        assertThat(sender.sendsData(ssmGroup)).containsExactly(sourceSide);
        assertThat(sender.sendsData(ssmGroup)).containsExactly(sourceSide);
    }
}
