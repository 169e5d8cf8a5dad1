package org.pimfabric.router.membership;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.packet.membership.RecordType.ALLOW;
import static org.pimfabric.packet.membership.RecordType.BLOCK;
import static org.pimfabric.packet.membership.RecordType.IS_EX;
import static org.pimfabric.packet.membership.RecordType.IS_IN;
import static org.pimfabric.packet.membership.RecordType.TO_EX;
import static org.pimfabric.packet.membership.RecordType.TO_IN;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.router.view.LimitView;

/**
 * RFC 9776 6.3 to 6.6 and RFC 9777 7.2 to 7.6. The tables give the seconds for which "any source" and the sources a to
 * e are wanted after the report, and the queries sent. 270 is a fresh timer, 2 a lowered one, and a dash is "not wanted".
 */
class SourceFilterTest extends MembershipBench {
    @ParameterizedTest(name = "INCLUDE(a b) + {0}(b c)")
    @CsvSource(delimiter = '|', textBlock = """
            IS_IN | -   170 270 270 -   -   | ''
            IS_EX | 270 270 170 -   270 270 | ''
            ALLOW | -   170 270 270 -   -   | ''
            BLOCK | -   170 2   -   -   -   | Q(G,b)
            TO_EX | 270 270 2   -   270 270 | Q(G,b)
            TO_IN | -   2   270 270 -   -   | Q(G,a)
            """)
    void inIncludeMode(RecordType type, String seconds, String queries) {
        report(IS_IN, group, sources("ab"));
        advance(100 * SECOND);
        report(type, group, sources("bc"));
        assertThat(secondsWanted()).containsExactly(seconds.split(" +", -1));
        assertThat(queriesSent()).isEqualTo(queries);
    }

    /** The group timer stands at 220 and those of a and b at 170. */
    @ParameterizedTest(name = "EXCLUDE(a b, c d) + {0}(b c e)")
    @CsvSource(delimiter = '|', textBlock = """
            IS_IN | 220 170 270 270 -   270 | ''
            IS_EX | 270 270 170 -   270 270 | ''
            ALLOW | 220 170 270 270 -   270 | ''
            BLOCK | 220 170 2   -   -   2   | Q(G,be)
            TO_EX | 270 270 2   -   270 2   | Q(G,be)
            TO_IN | 2   2   270 270 -   270 | Q(G) Q(G,a)
            """)
    void inExcludeMode(RecordType type, String seconds, String queries) {
        report(IS_EX, group, sources("cd"));
        report(IS_EX, group, sources("abcd"));
        advance(50 * SECOND);
        report(IS_EX, group, sources("abcd"));
        advance(50 * SECOND);
        report(type, group, sources("bce"));
        assertThat(secondsWanted()).containsExactly(seconds.split(" +", -1));
        assertThat(queriesSent()).isEqualTo(queries);
    }

    @ParameterizedTest
    @EnumSource(names = {"BLOCK", "TO_EX"})
    void aNonQuerierGivesANewlyBlockedSourceTheGroupTimer(RecordType type) {
        hear(LOWER_ROUTER, generalQuery());
        report(IS_EX, group);
        advance(50 * SECOND);
        report(type, group, source);
        assertThat(membership.expires(left, source, group)).isEqualTo(220 * SECOND);
    }

    @Test
    void anIncludedSourceExpiresAndTakesTheGroupWithIt() {
        report(ALLOW, group, source);
        advance(GROUP_MEMBERSHIP_INTERVAL - 1);
        assertThat(wants(source, group)).isTrue();
        advance(1);
        assertThat(membership.groups()).isEmpty();
        assertThat(membership.groupsOn(left)).isEmpty();
        assertThat(journal()).endsWith("left: no host reported in time");
        assertThat(changes).containsExactly(new Change(group, source), new Change(group, source));
    }

    @Test
    void inExcludeModeAnExpiredSourceIsExcluded() {
        report(TO_EX, group);
        report(BLOCK, group, source);
        advance(LAST_MEMBER_QUERY_TIME - 1);
        assertThat(wants(source, group)).isTrue();
        advance(1);
        assertThat(membership.exclude(source, group)).containsExactly(left);
        assertThat(membership.sourcesOf(group)).containsExactly(source);
        assertThat(wants(otherSource, group)).isTrue();
    }

    @Test
    void whenTheGroupTimerExpiresOnlyTheRequestedSourcesRemain() {
        report(IS_EX, group, otherSource);
        advance(100 * SECOND);
        report(ALLOW, group, source);
        advance(170 * SECOND);
        assertThat(membership.include(group)).isEmpty();
        assertThat(membership.sourcesOf(group)).containsExactly(source);
        assertThat(membership.expires(left, source, group)).isEqualTo(100 * SECOND);
    }

    @Test
    void aNamedSourceStaysJoinedBesideAHostThatWantsAll() {
        for (int round = 0; round < 5; round++) {
            report(IS_IN, group, source);
            report(IS_EX, group);
            advance(QUERY_INTERVAL);
        }
        assertThat(changes).containsExactly(new Change(group, source), new Change(group, null));
        report(BLOCK, group, source);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.include(source, group)).isEmpty();
    }

    @Test
    void aLeaveIsQueriedTwiceASecondApartAndThenTakesEffect() {
        report(TO_EX, group);
        report(TO_IN, group);
        advance(SECOND - 1);
        assertThat(specificQueries()).hasSize(1);
        advance(SECOND);
        assertThat(wants(source, group)).isTrue();
        advance(1);
        assertThat(membership.groups()).isEmpty();
        assertThat(journal())
                .endsWith("left: " + addresses.onLink(HOST) + " left, and no other host answered the query");
        advance(10 * SECOND);
        assertThat(specificQueries()).containsExactly(specificQuery(false), specificQuery(false));
    }

    @Test
    void anAnsweredGroupQueryIsRepeatedWithTheSFlag() {
        report(TO_EX, group);
        report(TO_IN, group);
        report(IS_EX, group);
        advance(10 * SECOND);
        assertThat(specificQueries()).containsExactly(specificQuery(false), specificQuery(true));
        assertThat(changes).hasSize(1);
    }

    @Test
    void answeredAndUnansweredSourcesAreRepeatedApart() {
        report(ALLOW, group, source, otherSource);
        report(BLOCK, group, source, otherSource);
        report(IS_IN, group, source);
        advance(10 * SECOND);
        assertThat(specificQueries())
                .containsExactly(
                        specificQuery(false, source, otherSource),
                        specificQuery(true, source),
                        specificQuery(false, otherSource));
        assertThat(membership.sourcesOf(group)).containsExactly(source);
    }

    @Test
    void pendingQueriesAreMerged() {
        report(ALLOW, group, source, otherSource);
        report(BLOCK, group, source);
        advance(SECOND / 2);
        report(BLOCK, group, otherSource);
        advance(10 * SECOND);
        assertThat(specificQueries())
                .containsExactly(
                        specificQuery(false, source),
                        specificQuery(false, source, otherSource),
                        specificQuery(false, otherSource));
    }

    @Test
    void aRepeatedLeaveDoesNotPutOffTheEnd() {
        report(TO_EX, group);
        report(TO_IN, group);
        advance(1_500);
        report(TO_IN, group);
        advance(500);
        assertThat(membership.groups()).isEmpty();
    }

    @Test
    void aLongSourceListIsQueriedInMessagesThatFit() {
        Address[] many = IntStream.range(0, 500)
                .mapToObj(n -> address("10.8." + n / 200 + "." + (n % 200 + 1)))
                .toArray(Address[]::new);
        report(ALLOW, group, many);
        report(BLOCK, group, many);
        assertThat(specificQueries().stream().flatMap(query -> query.sources().stream()))
                .containsExactly(many);
        assertThat(sent(Query.class)).allMatch(each -> each.packet().length() <= 1500);
    }

    @Test
    void aLeaveOfAnUnknownGroupDoesNothing() {
        report(TO_IN, group);
        report(BLOCK, group, source);
        hear(HOST, Leave.of(group));
        assertThat(specificQueries()).isEmpty();
        assertThat(membership.groups()).isEmpty();
    }

    /** Whatever hosts say, what the listener has been told adds up to the state, and all of it drains. */
    @Test
    void theListenerHearsOfEveryChangeAndOfNothingElse() {
        int idleTimers = timers.running();
        Random random = new Random(7);
        List<Boolean> before = snapshot();
        for (int step = 0; step < 2_000; step++) {
            changes.clear();
            if (random.nextInt(3) == 0) {
                timers.fireNext(timers.now() + random.nextInt(100_000));
            } else {
                report(
                        RecordType.values()[random.nextInt(6)],
                        group,
                        Arrays.stream(sources("abc"))
                                .filter(each -> random.nextBoolean())
                                .toArray(Address[]::new));
            }
            List<Boolean> after = snapshot();
            List<Change> expected = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                if (!before.subList(2 * i, 2 * i + 2).equals(after.subList(2 * i, 2 * i + 2))) {
                    expected.add(new Change(group, i == 0 ? null : sources("abc")[i - 1]));
                }
            }
            assertThat(changes).as("step %d", step).isEqualTo(expected);
            before = after;
        }
        advance(GROUP_MEMBERSHIP_INTERVAL);
        assertThat(membership.groups()).isEmpty();
        assertThat(timers.running()).isEqualTo(idleTimers);
        assertThat(context.gate().used(LimitView.Kind.MEMBERSHIPS)).isZero();
    }

    private List<Boolean> snapshot() {
        List<Boolean> state = new ArrayList<>(List.of(membership.include(group).isEmpty(), false));
        for (Address each : sources("abc")) {
            state.add(membership.include(each, group).isEmpty());
            state.add(membership.exclude(each, group).isEmpty());
        }
        return state;
    }

    private Address[] sources(String letters) {
        return letters.chars().mapToObj(letter -> address("10.8.0." + letter)).toArray(Address[]::new);
    }

    private List<String> secondsWanted() {
        List<String> seconds = new ArrayList<>(List.of(membership.include(group).isEmpty() ? "-" : seconds(null)));
        for (Address each : sources("abcde")) {
            seconds.add(wants(each, group) ? seconds(each) : "-");
        }
        return seconds;
    }

    private String seconds(@Nullable Address from) {
        return Long.toString(requireNonNull(membership.expires(left, from, group)) / SECOND);
    }

    private String queriesSent() {
        return specificQueries().stream()
                .map(query -> query.sources().stream()
                        .map(each -> Character.toString(each.toBytes()[family.bytes() - 1]))
                        .collect(Collectors.joining()))
                .map(letters -> letters.isEmpty() ? "Q(G)" : "Q(G," + letters + ")")
                .collect(Collectors.joining(" "));
    }

    @Test
    void eachLeaveAsksForTheSourcesReportedSinceTheLast() {
        report(RecordType.ALLOW, group, source, otherSource);
        report(RecordType.TO_IN, group, source);
        report(RecordType.IS_IN, group, otherSource);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.sourcesOf(group)).containsExactly(source, otherSource);

        report(RecordType.TO_IN, group);
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(membership.groups()).isEmpty();
    }

    @Test
    void aSourceIsChargedForAsLongAsItIsNamedOrListed() {
        Address third = address("10.8.0.3");
        report(IS_EX, group, source, otherSource, third);
        report(ALLOW, group, source, otherSource);
        assertThat(context.gate().used(LimitView.Kind.MEMBERSHIPS)).isEqualTo(3);
        advance(100 * SECOND);
        report(IS_EX, group);
        assertThat(context.gate().used(LimitView.Kind.MEMBERSHIPS)).isEqualTo(2);
        advance(GROUP_MEMBERSHIP_INTERVAL - 100 * SECOND);
        assertThat(context.gate().used(LimitView.Kind.MEMBERSHIPS)).isOne();
        assertThat(membership.sourcesOf(group)).isEmpty();
    }

    @Test
    void aSourceThatIsBeingAskedForIsNotAskedForAgain() {
        report(ALLOW, group, source);
        report(RecordType.BLOCK, group, source);
        report(RecordType.BLOCK, group, source);
        assertThat(specificQueries()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"IS_EX, true", "TO_EX, true", "ALLOW, false", "TO_IN, false"})
    void aRecordWithoutSourcesMakesItsSenderTheLastReporterOnlyIfItAsksForTheGroup(RecordType type, boolean asks) {
        report(IS_EX, group);
        hear("10.0.1.101", Report.of(GroupRecord.of(type, group)));
        assertThat(membership.view(group).get(0).lastReporter())
                .isEqualTo(addresses.onLink(asks ? "10.0.1.101" : HOST));
    }

    @ParameterizedTest
    @EnumSource(names = {"BLOCK", "TO_IN", "TO_EX"})
    void theHostThatGaveASourceUpIsNamedWhenItLapses(RecordType type) {
        report(ALLOW, group, source);
        hear("10.0.1.101", Report.of(GroupRecord.of(type, group, type == RecordType.TO_IN ? otherSource : source)));
        advance(LAST_MEMBER_QUERY_TIME);
        assertThat(journal())
                .contains("left: " + addresses.onLink("10.0.1.101") + " left, and no other host answered the query");
    }
}
