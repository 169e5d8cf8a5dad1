package org.pimfabric.router.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pimfabric.packet.membership.RecordType.ALLOW;
import static org.pimfabric.packet.membership.RecordType.BLOCK;
import static org.pimfabric.packet.membership.RecordType.TO_EX;
import static org.pimfabric.packet.membership.RecordType.TO_IN;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.config.SsmMapping;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.OifView;

/** SSM (RFC 4604), SSM mapping, static joins and boundaries. */
class MembershipPolicyTest extends MembershipBench {
    @Test
    void anSsmJoinWithoutASourceIsIgnoredAndTheOperatorSeesWhy() {
        report(TO_EX, ssmGroup);
        assertThat(changes).isEmpty();
        assertThat(membership.view(ssmGroup))
                .singleElement()
                .extracting(MembershipView::ignoredBecause)
                .asString()
                .contains("SSM range");
        assertThat(journal()).anyMatch(line -> line.contains("without a source is ignored"));
        advance(GROUP_MEMBERSHIP_INTERVAL);
        assertThat(membership.groups()).isEmpty();
    }

    @Test
    void anOlderHostCannotDisturbAnSsmChannel() {
        report(ALLOW, ssmGroup, source);
        hear("10.0.1.101", OlderReport.of(Version.V2, ssmGroup));
        hear("10.0.1.101", Leave.of(ssmGroup));
        hear("10.0.1.101", OlderReport.of(Version.V2, ssmGroup));
        report(TO_EX, ssmGroup, source);
        advance(10 * SECOND);
        assertThat(specificQueries()).isEmpty();
        assertThat(changes).containsExactly(new Change(ssmGroup, source));
        report(BLOCK, ssmGroup, source);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(wants(source, ssmGroup)).isFalse();
    }

    @Test
    void ssmMappingGivesAnOlderHostItsSourcesUntilItLeaves() {
        mapTo(source, otherSource);
        hear(HOST, OlderReport.of(Version.V2, ssmGroup));
        assertThat(membership.include(ssmGroup)).isEmpty();
        assertThat(membership.sourcesOf(ssmGroup)).containsExactly(source, otherSource);
        assertThat(membership.view(ssmGroup))
                .extracting(MembershipView::origin, MembershipView::ignoredBecause)
                .containsExactly(tuple(MembershipView.Origin.SSM_MAPPING, null));
        hear(HOST, Leave.of(ssmGroup));
        assertThat(wants(source, ssmGroup)).isTrue();
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(specificQueries()).hasSize(2);
        assertThat(membership.groups()).isEmpty();
    }

    @Test
    void aMappingAppliesAtOnceToHostsThatHaveAlreadyAsked() {
        report(TO_EX, ssmGroup);
        mapTo(source);
        assertThat(membership.sourcesOf(ssmGroup)).containsExactly(source);
        mapTo(otherSource);
        assertThat(membership.sourcesOf(ssmGroup)).containsExactly(otherSource);
    }

    @Test
    void movingTheSsmRangeTakesEffectAtOnce() {
        report(TO_EX, group, source);
        report(TO_EX, ssmGroup);
        configure(router -> router.ssmGroups(List.of(prefix("239.0.0.0/8"))));
        assertThat(membership.include(group)).isEmpty();
        assertThat(membership.exclude(source, group)).isEmpty();
        assertThat(membership.include(ssmGroup)).containsExactly(left);
        report(TO_IN, group);
        report(TO_IN, ssmGroup);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.groups()).isEmpty();
    }

    @Test
    void aStaticJoinNeedsNoHostAndOutlastsThem() {
        configure(left, on -> on.staticJoins(List.of(StaticJoin.of(null, group), StaticJoin.of(source, ssmGroup))));
        report(TO_EX, group, source);
        assertThat(wants(source, group)).isTrue();
        assertThat(membership.expires(left, null, group)).isNull();
        advance(2 * GROUP_MEMBERSHIP_INTERVAL);
        assertThat(membership.reason(left, source, ssmGroup)).isEqualTo(OifView.Reason.STATIC_JOIN);
        assertThat(changes).containsExactlyInAnyOrder(new Change(group, null), new Change(ssmGroup, source));
        configure(left, on -> on.staticJoins(List.of()));
        assertThat(changes).hasSize(4);
        assertThat(membership.groups()).isEmpty();
    }

    @Test
    void anotherApplicationsJoinsStandBesideTheConfiguredOnesAndOutlastAReconfiguration() {
        configure(left, on -> on.staticJoins(List.of(StaticJoin.of(null, group))));
        membership.request(Map.of("left", List.of(StaticJoin.of(null, group), StaticJoin.of(source, ssmGroup))));
        configure(router -> router.sparseDense(true));
        assertThat(wants(source, ssmGroup)).isTrue();
        membership.request(Map.of());
        assertThat(membership.groups()).containsExactly(group);
    }

    @Test
    void aBoundaryVoidsRequestsForAsLongAsItStands() {
        report(TO_EX, group);
        report(ALLOW, group, source);
        configure(left, on -> on.boundaries(List.of(prefix("239.0.0.0/8"))));
        assertThat(wants(source, group)).isFalse();
        assertThat(membership.view(group))
                .extracting(MembershipView::ignoredBecause)
                .containsOnly("the interface is a boundary for the group");
        configure(left, on -> on.boundaries(List.of()));
        assertThat(membership.include(group)).containsExactly(left);
        assertThat(membership.include(source, group)).containsExactly(left);
    }

    @Test
    void clearingForgetsHostsAndAsksThemAgain() {
        configure(right, on -> on.staticJoins(List.of(StaticJoin.of(null, group))));
        report(TO_EX, group);
        report(ALLOW, ssmGroup, source);
        forgetSent();
        membership.clear(group);
        assertThat(membership.include(group)).containsExactly(right);
        assertThat(wants(source, ssmGroup)).isTrue();
        membership.clear(null);
        assertThat(wants(source, ssmGroup)).isFalse();
        assertThat(messages(left, Query.class)).containsExactly(specificQuery(true), generalQuery());
    }

    @Test
    void anInterfaceThatGoesDownLeavesNothingBehind() {
        configure(left, on -> on.staticJoins(List.of(StaticJoin.of(source, ssmGroup))));
        report(TO_EX, group, source);
        report(TO_IN, group, otherSource);
        membership.interfaceDown(left);
        membership.interfaceDown(right);
        assertThat(membership.groups()).isEmpty();
        assertThat(timers.running()).isZero();
    }

    private void mapTo(Address... sources) {
        configure(router ->
                router.ssmMappings(List.of(SsmMapping.of(List.of(prefix("232.1.0.0/16")), List.of(sources)))));
    }
}
