package org.pimfabric.router.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.packet.membership.RecordType.ALLOW;
import static org.pimfabric.packet.membership.RecordType.BLOCK;
import static org.pimfabric.packet.membership.RecordType.IS_EX;
import static org.pimfabric.packet.membership.RecordType.IS_IN;
import static org.pimfabric.packet.membership.RecordType.TO_EX;
import static org.pimfabric.packet.membership.RecordType.TO_IN;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.MembershipView;

/** An interface may have two memberships here, and the router three. */
class MembershipLimitsTest extends MembershipBench {
    private Address otherGroup;
    private Address thirdSource;

    @BeforeEach
    void setLimits() {
        otherGroup = address("239.2.2.2");
        thirdSource = address("10.8.0.3");
        limit(2);
    }

    @Test
    void aGroupPastTheLimitIsRefusedAndCountedWhileThoseJoinedLiveOn() {
        for (int round = 0; round < 4; round++) {
            report(IS_EX, group);
            report(IS_IN, ssmGroup, source);
            report(IS_EX, otherGroup);
            report(IS_IN, otherGroup, source);
            advance(QUERY_INTERVAL);
        }
        assertThat(membership.groups()).containsExactlyInAnyOrder(group, ssmGroup);
        assertThat(changes).hasSize(2);
        assertThat(drops()).containsExactly("limit-memberships");
    }

    @Test
    void aRefusedGroupIsServedOnceThereIsRoom() {
        report(TO_EX, group, source, otherSource);
        report(TO_EX, otherGroup);
        assertThat(wants(source, otherGroup)).isFalse();
        report(TO_IN, group);
        advance(LAST_MEMBER_QUERY_TIME);
        report(IS_EX, otherGroup);
        assertThat(wants(source, otherGroup)).isTrue();
    }

    @Test
    void aSourceListIsCutToWhatFitsAndKeepsThoseAlreadyJoined() {
        report(ALLOW, ssmGroup, thirdSource);
        report(TO_IN, ssmGroup, source, otherSource, thirdSource);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.sourcesOf(ssmGroup)).containsExactly(source, thirdSource);
    }

    @ParameterizedTest
    @EnumSource(names = {"BLOCK", "TO_EX"})
    void aSourceThatThereIsNoRoomToExcludeIsStillDelivered(RecordType type) {
        report(TO_EX, group);
        report(type, group, source, otherSource, thirdSource);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.sourcesOf(group)).containsExactly(source, otherSource);
        assertThat(wants(thirdSource, group)).isTrue();
    }

    @Test
    void namedAndExcludedSourcesShareTheLimit() {
        report(ALLOW, group, source, otherSource);
        report(IS_EX, group, thirdSource);
        assertThat(membership.sourcesOf(group)).containsExactly(source, otherSource);
        assertThat(drops()).containsExactly("limit-memberships");
    }

    @Test
    void leavingIsNeverRefused() {
        report(ALLOW, ssmGroup, source, otherSource);
        report(BLOCK, ssmGroup, source, thirdSource);
        report(TO_IN, otherGroup);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.sourcesOf(ssmGroup)).containsExactly(otherSource);
        assertThat(drops()).isEmpty();
    }

    @Test
    void aFullInterfaceLeavesAnotherWhatTheRouterHasLeft() {
        report(ALLOW, ssmGroup, source, otherSource, thirdSource);
        Report report = Report.of(GroupRecord.of(TO_EX, group), GroupRecord.of(TO_EX, otherGroup));
        membership.receive(right, MembershipCodec.encode(report, addresses.onLink("10.0.2.100")), report);
        assertThat(membership.groupsOn(right)).containsExactly(group);
    }

    @Test
    void loweringTheLimitEndsNothingAndStaticJoinsAreExempt() {
        report(ALLOW, ssmGroup, source, otherSource);
        limit(1);
        configure(left, on -> on.staticJoins(List.of(StaticJoin.of(null, group))));
        advance(2 * QUERY_INTERVAL);
        report(IS_IN, ssmGroup, source, otherSource);
        advance(QUERY_INTERVAL);
        assertThat(membership.sourcesOf(ssmGroup)).hasSize(2);
        assertThat(wants(source, group)).isTrue();
    }

    @Test
    void anInterfaceThatGoesDownGivesItsShareBack() {
        report(TO_EX, ssmGroup);
        report(ALLOW, group, source);
        assertThat(context.gate().used(LimitView.Kind.MEMBERSHIPS)).isEqualTo(2);
        membership.interfaceDown(left);
        assertThat(context.gate().used(LimitView.Kind.MEMBERSHIPS)).isZero();
    }

    @Test
    void aGroupThatIsNotAllowedHasNoEffectAndTheOperatorSeesWhy() {
        configure(left, on -> on.allowedGroups(List.of(Prefix.host(group))));
        report(TO_EX, group);
        report(TO_EX, otherGroup);
        assertThat(changes).containsExactly(new Change(group, null));
        assertThat(membership.view(otherGroup))
                .extracting(MembershipView::ignoredBecause)
                .containsExactly("the group is not among those allowed on the interface");
    }

    private void limit(int perInterface) {
        configure(router -> router.limits(Limits.builder()
                .memberships(3)
                .membershipsPerInterface(perInterface)
                .build()));
    }
}
