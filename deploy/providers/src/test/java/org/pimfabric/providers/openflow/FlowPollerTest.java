package org.pimfabric.providers.openflow;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.onlab.packet.IpPrefix;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.FlowEntry;
import org.pimfabric.providers.openflow.ModelSwitch.Step;

class FlowPollerTest {
    private static final DeviceId DEVICE = DeviceId.deviceId("of:0000000000000001");

    /** Slices hold at most 1,000 rules on average, and a hash is not perfectly even. */
    private static final int LARGEST_SLICE = 1_150;

    private final ModelSwitch model = new ModelSwitch();
    private final Random random = new Random(1);
    private int groups;

    @Test
    void readsASmallTableWholeEveryFiveSeconds() {
        holds(2_000);
        model.runFor(ofSeconds(11));

        assertThat(model.reads)
                .containsExactly(
                        new Step(ofSeconds(0), 2_000), new Step(ofSeconds(5), 2_000), new Step(ofSeconds(10), 2_000));
        assertThat(model.wholeReports).isEqualTo(3);
    }

    @Test
    void leavesASmallTableAloneDuringABurst() {
        model.install(rules(300));
        model.runFor(ofSeconds(6));

        assertThat(model.reads).containsExactly(new Step(ofSeconds(5), 300));
    }

    @Test
    void countsEachOfAHundredThousandRulesWithinAMinuteInPacedSlices() {
        holds(100_000);
        model.runFor(ofSeconds(100));

        assertThat(model.counted).hasSize(100_000);
        assertThat(model.counted.values())
                .allMatch(times ->
                        times.size() == 2 && times.get(1).minus(times.get(0)).compareTo(ofSeconds(55)) <= 0);
        assertPaced(model.reads, LARGEST_SLICE, ofMillis(350));
        assertThat(model.wholeReports + model.partialReports).isZero();
        assertThat(model.missing).isEmpty();
    }

    @Test
    void takesLongerOverALargerTable() {
        holds(5_000);
        model.runFor(ofSeconds(50));

        assertThat(model.reads.stream().mapToInt(Step::rules).sum()).isEqualTo(10_000);
    }

    @Test
    void narrowsTheSlicesOfATableThatGrows() {
        List<FlowEntry> first = holds(3_000);
        model.runFor(ofSeconds(1));
        model.install(rules(30_000));
        model.runFor(ofSeconds(43));

        assertThat(model.reads).allMatch(read -> read.rules() <= LARGEST_SLICE);
        assertThat(model.counted.keySet().containsAll(first)).isTrue();
        assertThat(model.counted.values()).allMatch(times -> times.size() == 1);
    }

    @Test
    void restoresTheRulesThatTheSwitchHasLost() {
        List<FlowEntry> lost = holds(5_000).subList(0, 20);
        lost.forEach(model.table::remove);
        model.runFor(ofSeconds(30));

        assertThat(model.missing).containsExactlyInAnyOrderElementsOf(lost);
    }

    @Test
    void judgesNoRuleThatIsWrittenDuringTheSweep() {
        List<FlowEntry> going = holds(5_000).subList(0, 2_000);
        // The first slice has been read, and its reply is on the way.
        model.runFor(ofMillis(1));
        model.remove(going);
        model.install(rules(2_000));
        model.runFor(ofSeconds(60));

        assertThat(model.missing).isEmpty();
        assertThat(model.partialReports).isZero();
        assertThat(model.counted.keySet().containsAll(model.store)).isTrue();
    }

    @Test
    void pacesTheReadingAndThenTheDeletionOfRulesThatARestartHasForgotten() {
        model.table.addAll(rules(20_000));
        model.keepsUnknownRules = true;
        model.runFor(ofSeconds(50));
        assertThat(model.table).hasSize(20_000);
        assertThat(model.partialReports).isEqualTo(3);
        assertPaced(model.reads, LARGEST_SLICE, ofSeconds(1));

        model.keepsUnknownRules = false;
        model.runFor(ofSeconds(60));
        assertThat(model.table).isEmpty();
        assertPaced(model.deletions, 100, ofMillis(20));
    }

    @Test
    void sparesARuleThatIsWrittenWhileItsDeletionWaits() {
        model.table.addAll(rules(3_000));
        while (model.deletions.isEmpty()) {
            model.runFor(ofMillis(10));
        }
        List<FlowEntry> wanted = List.copyOf(model.table).subList(0, 500);
        model.install(wanted);
        model.runFor(ofSeconds(30));

        assertThat(model.table).containsExactlyInAnyOrderElementsOf(wanted);
    }

    @Test
    void startsAgainAfterALostReplyAndTakesNothingForMissing() {
        holds(5_000);
        model.losesReplies = true;
        model.runFor(ofSeconds(29));
        assertThat(model.reads).hasSize(1);

        model.losesReplies = false;
        model.runFor(ofSeconds(30));
        assertThat(model.counted).hasSize(5_000);
        assertThat(model.missing).isEmpty();
    }

    @Test
    void neverTakesALateSliceForTheWholeTable() {
        holds(10);
        model.runFor(ofSeconds(1));
        model.poller.replied(99, List.of());

        assertThat(model.wholeReports).isEqualTo(1);
    }

    private static void assertPaced(List<Step> steps, int mostRules, Duration leastGap) {
        assertThat(steps).hasSizeGreaterThan(1).allMatch(step -> step.rules() <= mostRules);
        assertThat(IntStream.range(1, steps.size())
                        .mapToObj(i -> steps.get(i).at().minus(steps.get(i - 1).at())))
                .allMatch(gap -> gap.compareTo(leastGap) >= 0);
    }

    private List<FlowEntry> holds(int count) {
        List<FlowEntry> rules = rules(count);
        model.store.addAll(rules);
        model.table.addAll(rules);
        return rules;
    }

    private List<FlowEntry> rules(int count) {
        return IntStream.range(0, count)
                .<FlowEntry>mapToObj(i -> new DefaultFlowEntry(DefaultFlowRule.builder()
                        .forDevice(DEVICE)
                        .withSelector(DefaultTrafficSelector.builder()
                                .matchIPDst(IpPrefix.valueOf(0xe8000000 + groups++, 32))
                                .build())
                        .withPriority(1)
                        .withCookie(random.nextLong())
                        .makePermanent()
                        .build()))
                .toList();
    }
}
