package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.link;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** The leaves a, b and c hang from the spines x and y. Twenty streams go from a to b, over both spines. */
class UnreachableSwitchTest {
    private final ModelFabric fabric = spines();
    private final List<SourceGroup> running = streams(1);

    private static ModelFabric spines() {
        return new ModelFabric("axb", "ayb", "xcy").failoverIn("abcxy").edges("a1", "b1", "b2", "c1");
    }

    private static List<SourceGroup> streams(int range) {
        return IntStream.range(0, 20)
                .mapToObj(i -> stream("192.0.2.9", "232.1." + range + "." + i))
                .toList();
    }

    @BeforeEach
    void start() {
        running.forEach(each -> fabric.forward(each, routed("a1", "b1")));
        assertThat(firstLinksOf(running)).containsOnly(link("ax"), link("ay"));
    }

    private List<Link> firstLinksOf(List<SourceGroup> streams) {
        return streams.stream()
                .map(each -> fabric.send("a1", each).links().get(0))
                .toList();
    }

    private void assertAllReach(String... receivers) {
        running.forEach(each -> assertThat(fabric.send("a1", each).receivers())
                .doesNotHaveDuplicates()
                .contains(receivers));
    }

    private void forwardAll(String... oifs) {
        running.forEach(each -> fabric.planner.forward(each, routed("a1", oifs)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "b", "x", "abcxy"})
    void losingAndRegainingContactChangesNoRule(String switches) {
        assertThat(fabric.changesOf(() -> fabric.loseContactWith(switches))).isEmpty();
        assertThat(fabric.changesOf(fabric.planner::renewBackups)).isEmpty();
        assertThat(fabric.changesOf(fabric::recover)).isEmpty();
    }

    @Test
    void newStreamsAvoidAnUnreachableSpineAndRunningOnesStayOnIt() {
        List<Link> before = firstLinksOf(running);
        fabric.loseContactWith("x");
        streams(2).forEach(each -> fabric.forward(each, routed("a1", "b1")));
        assertThat(firstLinksOf(streams(2))).containsOnly(link("ay"));
        assertThat(firstLinksOf(running)).isEqualTo(before);

        fabric.recover();
        fabric.converge();
        assertThat(firstLinksOf(streams(2))).containsOnly(link("ax"), link("ay"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"b", "x"})
    void anotherLeafCanJoinAndLeaveWhileAPartOfTheTreeIsUnreachable(String device) {
        fabric.loseContactWith(device);
        forwardAll("b1", "c1");
        fabric.converge(() -> assertAllReach("b1"));
        assertAllReach("b1", "c1");

        forwardAll("b1");
        fabric.converge(() -> assertAllReach("b1"));
        running.forEach(each -> assertThat(fabric.send("a1", each).receivers()).containsExactly("b1"));
    }

    @Test
    void whileTheRootIsUnreachableReceiversComeAndGoOnTheLeavesThatItFeeds() {
        fabric.loseContactWith("a");
        forwardAll("b2", "c1");
        fabric.converge();
        running.forEach(each -> assertThat(fabric.send("a1", each).receivers()).containsExactly("b2"));
        assertThat(fabric.planner.tree(running.get(0)).unreachable()).containsExactly("c1");

        fabric.recover();
        fabric.converge(() -> assertAllReach("b2"));
        assertAllReach("b2", "c1");
    }

    @Test
    void aBackupThatAnUnreachableRootHasTakenStays() {
        fabric.loseContactWith("a");
        fabric.cut("ax");
        fabric.planner.renewBackups();
        fabric.converge(() -> assertAllReach("b1"));
        fabric.recover();
        fabric.converge(() -> assertAllReach("b1"));
    }

    @Test
    void streamsLeaveAnUnreachableSpineWhoseLinksGoDark() {
        fabric.loseContactWith("x");
        fabric.darken("xb");
        fabric.converge();
        assertAllReach("b1");
    }

    @Test
    void anUnreachableLeafIsReachedByItsOtherLink() {
        fabric.loseContactWith("b");
        fabric.darken("xb");
        fabric.converge();
        assertAllReach("b1");
    }

    @Test
    void aSuspectedLinkIsAvoidedButNotGivenUpWhenItIsTheOnlyWay() {
        fabric.suspect("ax");
        fabric.converge(() -> assertAllReach("b1"));
        assertThat(firstLinksOf(running)).containsOnly(link("ay"));
        fabric.cut("ay");
        fabric.converge();
        assertAllReach("b1");
    }

    @Test
    void aSuccessorLeavesTheRootOfAStreamAloneUntilItsWholeTreeIsConfirmed() {
        ModelFabric successor = spines();
        successor.loseContactWith("b");
        successor.planner.inherit(Map.of(running.get(0), Plan.of(routed("a1", "b1"), List.of())));
        successor.forward(running.get(0), routed("a1", "b1"));
        assertThat(successor.streamFlows()).isEmpty();
        assertThat(successor.planner.dependsOnInheritedRules()).isTrue();

        successor.recover();
        successor.converge();
        assertThat(successor.planner.dependsOnInheritedRules()).isFalse();
        assertThat(fabric.flows.values()).containsAll(successor.flows.values());
    }

    @Test
    void aSuccessorKeepsTheEntranceThatAnInheritedRootUsesWhenTheStreamWantsAnother() {
        SourceGroup stream = running.get(0);
        ForwardingEntry plain = routed("a1", "b1");
        ForwardingEntry copied = ForwardingEntry.of(plain.tree(), "a1", plain.routed(), List.of(), true, List.of());
        ModelFabric successor = spines();
        successor.loseContactWith("b");
        successor.planner.inherit(Map.of(stream, Plan.of(plain, List.of())));
        successor.forward(stream, plain);
        List<Flow> adopted = List.copyOf(successor.flows.values());

        successor.forward(stream, copied);
        assertThat(successor.flows.values()).containsAll(adopted);

        successor.recover();
        successor.converge();
        ModelFabric fresh = spines();
        fresh.forward(stream, copied);
        assertThat(successor.flows).isEqualTo(fresh.flows);
    }
}
