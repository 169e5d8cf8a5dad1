package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.link;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

class TreeChangeTest {
    private static final SourceGroup STREAM = stream("192.0.2.9", "232.1.1.1");

    private final ModelFabric fabric = new ModelFabric("abcda").edges("a1", "b1", "b2", "c1", "d1");

    private void assertReaches(String... receivers) {
        assertThat(fabric.send("a1", STREAM).receivers())
                .doesNotHaveDuplicates()
                .contains(receivers);
    }

    private void assertLeftToTheRouterUntilAllElseHasSettled() {
        fabric.log.clear();
        fabric.planner.forward(STREAM, routed("a1", "b1"));
        fabric.converge(() -> {
            PacketWalk.Trace trace = fabric.send("a1", STREAM);
            assertThat(trace.receivers().size() + trace.punts().size()).isOne();
        });
        assertThat(fabric.log).endsWith("settle", "+a");
    }

    @Test
    void takesANewStreamOverFromTheRouterOnlyWhenTheRestOfTheTreeHasSettled() {
        assertLeftToTheRouterUntilAllElseHasSettled();
    }

    @Test
    void leavesARegisteredStreamThatGoesNowhereToTheRouterUntilItsFirstBranchHasSettled() {
        fabric.forward(
                STREAM, ForwardingEntry.of(ForwardingEntry.Tree.SOURCE, "a1", List.of(), List.of(), true, List.of()));
        assertThat(fabric.send("a1", STREAM).punts()).containsExactly(Budget.MISS);
        assertLeftToTheRouterUntilAllElseHasSettled();
    }

    @Test
    void doesNotHoldBackAStreamThatIsBeingDropped() {
        fabric.forward(STREAM, routed("a1"));
        fabric.log.clear();
        fabric.planner.forward(STREAM, routed("a1", "b1"));
        while (fabric.send("a1", STREAM).receivers().isEmpty()) {
            assertThat(fabric.send("a1", STREAM).punts()).isEmpty();
            assertThat(fabric.step()).isTrue();
        }
        assertThat(fabric.log.stream().filter("+a"::equals)).hasSize(2);
        assertThat(fabric.log.subList(0, 2)).doesNotContain("settle");
    }

    @Test
    void aSecondReceiverOnASwitchChangesOnlyThatSwitch() {
        fabric.forward(STREAM, routed("a1", "b1"));
        assertThat(fabric.changesOf(() -> fabric.forward(STREAM, routed("a1", "b1", "b2"))))
                .containsExactly("+b");
    }

    @Test
    void removesATreeAndLeavesNothing() {
        fabric.forward(STREAM, routed("a1", "c1"));
        fabric.forward(STREAM, null);
        assertThat(fabric.streamFlows()).isEmpty();
        assertThat(fabric.trunkFlows()).isEmpty();
        assertThat(fabric.planner.tree(STREAM)).isNull();
    }

    @Test
    void anUnlabelledStreamKeepsItsPathsWhenOthersComeAndGoAndUnderASuccessor() {
        Map<SourceGroup, Plan> plans = new HashMap<>();
        fabric.oneTableIn("abcd");
        fabric.planner.onPlanChange(plans::put);
        for (String other : List.of("d1", "b1")) {
            fabric.forward(STREAM, null);
            fabric.forward(STREAM, routed("a1", "c1", other));
            List<Link> path = fabric.send("a1", STREAM).links();
            fabric.forward(STREAM, routed("a1", "c1"));
            assertThat(fabric.send("a1", STREAM).links()).isEqualTo(path);

            ModelFabric successor = new ModelFabric("abcda").edges("a1", "b1", "c1", "d1");
            successor.oneTableIn("abcd");
            successor.planner.inherit(plans);
            successor.planner.forward(STREAM, plans.get(STREAM).entry());
            assertThat(successor.planner.isIdle()).isFalse();
            successor.converge();
            assertThat(successor.planner.isIdle()).isTrue();
            assertThat(successor.send("a1", STREAM).links()).isEqualTo(path);
        }
    }

    @Test
    void aStreamLosesNothingWhenItMustDoWithoutLabelsAndWhenItGetsThemBack() {
        fabric.oneTableIn("d");
        fabric.forward(STREAM, routed("a1", "b1", "c1"));
        fabric.planner.forward(STREAM, routed("a1", "b1", "c1", "d1"));
        fabric.converge(() -> assertReaches("b1", "c1"));
        assertThat(fabric.trunkFlows()).isEmpty();
        fabric.planner.forward(STREAM, routed("a1", "b1", "c1"));
        fabric.converge(() -> assertReaches("b1", "c1"));
        assertThat(fabric.trunkFlows()).isNotEmpty();
    }

    @Test
    void writesNothingForAnEntryThatIsUndoneBeforeTheFlush() {
        assertThat(fabric.changesOf(() -> {
                    fabric.planner.forward(STREAM, routed("a1", "b1"));
                    fabric.planner.forward(STREAM, null);
                }))
                .isEmpty();
    }

    @Test
    void aFailedLinkMovesItsTrunksAndTouchesNoRuleOfAStream() {
        List<SourceGroup> streams = IntStream.range(0, 100)
                .mapToObj(i -> stream("192.0.2.9", "232.1.1." + i))
                .toList();
        streams.forEach(each -> fabric.forward(each, routed("a1", "c1")));
        List<Flow> own = fabric.streamFlows();

        assertThat(fabric.changesOf(() -> fabric.cut("bc"))).hasSizeLessThan(20);
        assertThat(fabric.streamFlows()).containsExactlyInAnyOrderElementsOf(own);
        streams.forEach(each -> assertThat(fabric.send("a1", each).links()).containsExactly(link("ad"), link("dc")));

        fabric.connect("bc");
        fabric.converge(() -> assertReaches("c1"));
        assertThat(streams).map(each -> fabric.send("a1", each).links().get(0)).contains(link("ab"), link("ad"));
    }

    @Test
    void aLinkThatNoTreeCrossesCanFailAndReturnWithoutAChange() {
        fabric.forward(STREAM, routed("a1", "b1"));
        assertThat(fabric.changesOf(() -> fabric.cut("cd"))).isEmpty();
        assertThat(fabric.changesOf(() -> fabric.connect("cd"))).isEmpty();
    }

    @Test
    void movesToAShorterPathWithoutLosingOrDoublingAPacket() {
        fabric.forward(STREAM, routed("a1", "c1"));
        fabric.connect("ac");
        fabric.converge(() -> assertReaches("c1"));
        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ac"));
    }

    @Test
    void aRunningStreamStaysOnItsPathWhileASwitchRefusesTheNewOne() {
        fabric.cut("ab");
        fabric.forward(STREAM, routed("a1", "c1"));
        fabric.refuseIn("b");
        fabric.connect("ab");
        fabric.suspect("ad");
        fabric.converge(() -> assertReaches("c1"));
        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ad"), link("dc"));

        fabric.recover();
        fabric.converge(() -> assertReaches("c1"));
        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ab"), link("bc"));
    }

    @Test
    void stopsTheOldIncomingInterfaceBeforeItOpensTheNew() {
        fabric.forward(STREAM, routed("a1", "b1"));
        fabric.planner.forward(STREAM, routed("c1", "b1"));
        fabric.converge(() -> assertThat(fabric.send("a1", STREAM).receivers().size()
                        + fabric.send("c1", STREAM).receivers().size())
                .isLessThan(2));
        assertThat(fabric.send("c1", STREAM).receivers()).containsExactly("b1");
    }

    @Test
    void aJoinOvertakesABulkChangeOfWhichOnlyAWindowIsUnderWay() {
        IntStream.range(0, 10_000)
                .forEach(i -> fabric.planner.forward(
                        stream("192.0.2.8", "232.2." + i / 250 + "." + i % 250), routed("a1", "b1")));
        fabric.planner.flush();
        fabric.planner.forward(STREAM, routed("a1", "b1"));
        fabric.planner.flush();

        Map<Switches.Urgency, Long> underWay = fabric.urgencies.entrySet().stream()
                .filter(write -> write.getKey().match().source() != null)
                .collect(Collectors.groupingBy(Map.Entry::getValue, Collectors.counting()));
        assertThat(underWay).containsEntry(Switches.Urgency.PROMPT, 257L).containsEntry(Switches.Urgency.BULK, 2_048L);
    }

    @Test
    void aNewEdgeIsListenedToOnlyOnceItsPuntsAreIn() {
        Edge known = fabric.edge("a1");
        Edge added = Edge.of("new", Port.of("b", 3), Edge.UNTAGGED, known.mac(), known.addresses());
        fabric.planner.configure(List.of(known, added), PuntRates.DEFAULT);
        fabric.step();
        assertThat(fabric.planner.listensOn(known)).isTrue();
        assertThat(fabric.planner.listensOn(added)).isFalse();
        fabric.converge();
        assertThat(fabric.planner.listensOn(added)).isTrue();
    }

    @Test
    void withNoInterfacesLeftTheSwitchesAreEmpty() {
        fabric.forward(STREAM, routed("a1", "b1", "c1"));
        fabric.planner.configure(List.of(), PuntRates.DEFAULT);
        fabric.converge();
        assertThat(fabric.flows).isEmpty();
    }
}
