package org.pimfabric.router.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.packet.membership.RecordType.ALLOW;
import static org.pimfabric.packet.membership.RecordType.TO_EX;
import static org.pimfabric.packet.membership.RecordType.TO_IN;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Version;

/** RFC 9776 6.6 and 8, RFC 9777 7.6 and 9. */
class QuerierTest extends MembershipBench {
    @Test
    void startsWithTwoQuickQueriesAndThenOneEachInterval() {
        advance(200 * SECOND);
        assertThat(generalQueryTimes()).containsExactly(0L, 31_250L, 156_250L, 281_250L);
        assertThat(messages(left, Query.class)).containsOnly(generalQuery());
    }

    @Test
    void afterARestartItsFirstQueryAsksForQuickAnswers() {
        membership.interfaceDown(left);
        context.setResuming(true);
        forgetSent();
        membership.interfaceUp(left);
        advance(QUERY_INTERVAL);
        assertThat(messages(left, Query.class))
                .extracting(Query::maxResponseMillis)
                .containsExactly(SECOND, 10 * SECOND);
    }

    @Test
    void yieldsToALowerAddressAndResumesWhenTheOtherQuerierGoesAway() {
        forgetSent();
        hear(LOWER_ROUTER, generalQuery());
        advance(OTHER_QUERIER_PRESENT_INTERVAL - 1);
        assertThat(membership.querier(left)).isEqualTo(addresses.onLink(LOWER_ROUTER));
        assertThat(generalQueryTimes()).isEmpty();
        advance(1 + QUERY_INTERVAL);
        assertThat(membership.querier(left)).isEqualTo(left.address());
        assertThat(generalQueryTimes()).containsExactly(timers.now() - QUERY_INTERVAL, timers.now());
    }

    @Test
    void doesNotYieldToAHigherAddressWhoseTopBitIsSet() {
        hear("10.0.1.200", generalQuery());
        assertThat(membership.querier(left)).isEqualTo(left.address());
    }

    @Test
    void aThirdRoutersStartUpDoesNotDisplaceTheQuerier() {
        hear(LOWER_ROUTER, generalQuery());
        hear("10.0.1.7", generalQuery());
        assertThat(membership.querier(left)).isEqualTo(addresses.onLink(LOWER_ROUTER));
        advance(2 * QUERY_INTERVAL);
        hear("10.0.1.7", generalQuery());
        assertThat(membership.querier(left)).isEqualTo(addresses.onLink("10.0.1.7"));
    }

    @Test
    void aQueryFromNoAddressOrAnotherSubnetDoesNotWinTheElection() {
        hear(MembershipCodec.encode(generalQuery(), family.unspecified()));
        hear(MembershipCodec.encode(generalQuery(), address("10.0.0.1")));
        assertThat(membership.querier(left)).isEqualTo(left.address());
        assertThat(drops()).hasSize(2).contains("membership-unspecified-source");
    }

    @Test
    void adoptsTheQueriersRobustnessAndIntervalUntilItTakesOver() {
        hear(LOWER_ROUTER, Query.of(family.unspecified(), List.of(), 10 * SECOND, false, 3, 20 * SECOND));
        report(TO_EX, group);
        assertThat(membership.expires(left, null, group)).isEqualTo(80 * SECOND);
        forgetSent();
        advance(65 * SECOND);
        assertThat(messages(left, Query.class)).containsExactly(generalQuery());
    }

    @Test
    void aLeaveThatReachesANonQuerierDrawsNoQuery() {
        hear(LOWER_ROUTER, generalQuery());
        hear(HOST, OlderReport.of(Version.V2, group));
        hear(HOST, Leave.of(group));
        advance(10 * SECOND);
        assertThat(specificQueries()).isEmpty();
        assertThat(wants(source, group)).isTrue();
    }

    @Test
    void theQueriersSpecificQueriesLowerOurTimersUnlessTheyHaveTheSFlag() {
        report(TO_EX, group);
        report(ALLOW, group, source, otherSource);
        hear(LOWER_ROUTER, specificQuery(true));
        hear(LOWER_ROUTER, specificQuery(true, source));
        advance(10 * SECOND);
        assertThat(changes).hasSize(3);
        hear(LOWER_ROUTER, specificQuery(false));
        hear(LOWER_ROUTER, specificQuery(false, source));
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.include(group)).isEmpty();
        assertThat(membership.sourcesOf(group)).containsExactly(otherSource);
    }

    @Test
    void finishesItsSpecificQueriesAfterLosingTheElection() {
        report(TO_EX, group);
        report(TO_IN, group);
        hear(LOWER_ROUTER, generalQuery());
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(specificQueries()).hasSize(2);
    }

    @Test
    void warnsOfAnotherVersionButNotAtEveryQuery() {
        hear(LOWER_ROUTER, Query.older(Version.V2, family.unspecified(), 10 * SECOND));
        hear(LOWER_ROUTER, Query.older(Version.V2, family.unspecified(), 10 * SECOND));
        assertThat(journal()).filteredOn(line -> line.contains("same version")).hasSize(1);
        assertThat(membership.querier(left)).isEqualTo(addresses.onLink(LOWER_ROUTER));
    }

    @Test
    void announcesNewSettingsAtOnceAndOnlyWhereTheyChanged() {
        forgetSent();
        configureMembership(settings -> settings.queryInterval(20 * SECOND));
        advance(0);
        assertThat(messages(left, Query.class))
                .extracting(Query::queryIntervalMillis)
                .containsExactly(20 * SECOND);
        assertThat(messages(right, Query.class)).isEmpty();
    }

    @Test
    void turnedOffItForgetsHostsAndIsSilent() {
        report(TO_EX, group);
        forgetSent();
        configureMembership(settings -> settings.enabled(false));
        report(TO_EX, group);
        advance(QUERY_INTERVAL);
        assertThat(membership.groups()).isEmpty();
        assertThat(membership.querier(left)).isNull();
        assertThat(generalQueryTimes()).isEmpty();
        assertThat(drops()).containsExactly("membership-disabled");
    }

    @Test
    void aQueryWithNoResponseTimeLowersTimersOnlyToTheLastMemberQueryTime() {
        report(RecordType.IS_EX, group);
        hear("10.0.1.66", Query.of(group, List.of(), 0, false, 2, QUERY_INTERVAL));
        advance(LAST_MEMBER_QUERY_TIME - 1);
        assertThat(wants(source, group)).isTrue();
        advance(1);
        assertThat(wants(source, group)).isFalse();
    }

    @Test
    void theQuerierRepeatsAnotherRoutersQueryOnlyIfThatLoweredATimer() {
        report(RecordType.IS_EX, group);
        hear("10.0.1.66", specificQuery(false));
        hear("10.0.1.66", specificQuery(false));
        assertThat(specificQueries()).containsExactly(specificQuery(true));
    }

    @Test
    void aSpecificQueryElectsInMldButNotInIgmp() {
        hear(LOWER_ROUTER, specificQuery(false));
        assertThat(membership.querier(left))
                .isEqualTo(family == Family.IPV4 ? left.address() : addresses.onLink(LOWER_ROUTER));
    }

    @Test
    void theQuerierRepeatsAnotherRoutersQueryForASourceOnce() {
        report(RecordType.ALLOW, group, source);
        hear("10.0.1.66", specificQuery(false, source));
        hear("10.0.1.66", specificQuery(false, source));
        assertThat(specificQueries()).hasSize(1);
    }

    @Test
    void eachChangeOfQuerierIsJournalledOnce() {
        hear(LOWER_ROUTER, generalQuery());
        hear(LOWER_ROUTER, generalQuery());
        advance(OTHER_QUERIER_PRESENT_INTERVAL);
        Address lower = addresses.onLink(LOWER_ROUTER);
        assertThat(journal())
                .containsExactly(
                        "the querier is " + lower + ": a query from an address lower than ours",
                        "the querier is " + left.address() + ": " + lower + " stopped querying");
    }

    @Test
    void aNonQuerierThatIsTurnedOffSaysNothingMoreAndStartsAsQuerier() {
        hear(LOWER_ROUTER, generalQuery());
        membership.catchUp(left);
        configureMembership(settings -> settings.enabled(false));
        forgetSent();
        advance(2 * OTHER_QUERIER_PRESENT_INTERVAL);
        assertThat(messages(left, Query.class)).isEmpty();
        configureMembership(settings -> settings.enabled(true));
        assertThat(membership.querier(left)).isEqualTo(left.address());
    }

    @Test
    void theQueryResponseIntervalIsTheConfiguredOne() {
        configureMembership(settings -> settings.queryResponseInterval(5 * SECOND));
        report(RecordType.IS_EX, group);
        assertThat(membership.expires(left, null, group)).isEqualTo(2 * QUERY_INTERVAL + 10 * SECOND);
    }
}
