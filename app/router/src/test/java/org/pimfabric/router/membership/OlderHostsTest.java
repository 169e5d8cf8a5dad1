package org.pimfabric.router.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pimfabric.packet.membership.RecordType.BLOCK;
import static org.pimfabric.packet.membership.RecordType.IS_EX;
import static org.pimfabric.packet.membership.RecordType.TO_EX;
import static org.pimfabric.packet.membership.RecordType.TO_IN;

import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.view.MembershipView;

/** RFC 9776 7.3 and RFC 9777 8.3. */
class OlderHostsTest extends MembershipBench {
    @Test
    void aReportJoinsEverySourceAndALeaveIsQueried() {
        hear(HOST, OlderReport.of(Version.V2, group));
        assertThat(membership.view(group))
                .extracting(MembershipView::anySource, MembershipView::version, MembershipView::lastReporter)
                .containsExactly(tuple(true, Version.V2.number(family), addresses.onLink(HOST)));
        hear(HOST, Leave.of(group));
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(specificQueries()).containsExactly(specificQuery(false), specificQuery(false));
        assertThat(membership.groups()).isEmpty();
    }

    @Test
    void noSourceIsBlockedWhileAnOlderHostIsPresent() {
        hear(HOST, OlderReport.of(Version.V2, group));
        report(BLOCK, group, source);
        report(TO_EX, group, otherSource);
        advance(10 * SECOND);
        assertThat(specificQueries()).isEmpty();
        assertThat(membership.sourcesOf(group)).isEmpty();
    }

    @Test
    void theStreamGoesOnWhenAHostMovesToTheNewerVersion() {
        hear(HOST, OlderReport.of(Version.V2, group));
        for (int round = 0; round < 3; round++) {
            advance(QUERY_INTERVAL);
            report(IS_EX, group);
        }
        assertThat(changes).containsExactly(new Change(group, null));
        assertThat(membership.view(group))
                .extracting(MembershipView::version)
                .containsExactly(Version.V3.number(family));
        report(BLOCK, group, source);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(wants(source, group)).isFalse();
    }

    /** MLD has no equal of IGMPv1, so there the oldest host's leave counts. */
    @Test
    void leavesAreIgnoredWhileAnIgmpV1HostIsPresent() {
        hear(HOST, OlderReport.of(Version.of(family, 1), group));
        hear(HOST, Leave.of(group));
        report(TO_IN, group);
        advance(10 * SECOND);
        assertThat(wants(source, group)).isEqualTo(family == Family.IPV4);
    }

    @Test
    void setToAnOlderVersionItQueriesInItAndStopsOnceAnswered() {
        forgetSent();
        configureMembership(settings -> settings.igmpVersion(2).mldVersion(1));
        advance(0);
        hear(HOST, OlderReport.of(Version.V2, group));
        hear(HOST, Leave.of(group));
        hear("10.0.1.101", OlderReport.of(Version.V2, group));
        advance(10 * SECOND);
        assertThat(messages(left, Query.class))
                .containsExactly(
                        Query.older(Version.V2, family.unspecified(), 10 * SECOND),
                        Query.older(Version.V2, group, SECOND));
        report(TO_IN, group);
        assertThat(drops()).containsExactly("membership-newer-version");
    }

    @Test
    void setToIgmpV1ItIgnoresLeaves() {
        forgetSent();
        configureMembership(settings -> settings.igmpVersion(1).mldVersion(1));
        hear(HOST, OlderReport.of(Version.V2, group));
        hear(HOST, Leave.of(group));
        advance(10 * SECOND);
        assertThat(messages(left, Query.class)).extracting(Query::version).containsOnly(Version.of(family, 1));
        assertThat(wants(source, group)).isEqualTo(family == Family.IPV4);
    }

    @Test
    void anOlderHostIsPresentForLessLongThanItsGroupIsWanted() {
        hear(HOST, OlderReport.of(Version.V2, group));
        advance(OLDER_HOST_PRESENT_INTERVAL - 1);
        assertThat(membership.view(group))
                .extracting(MembershipView::version)
                .containsExactly(Version.V2.number(family));
        advance(1);
        assertThat(membership.view(group))
                .extracting(MembershipView::version)
                .containsExactly(Version.V3.number(family));
    }
}
