package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.link;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

class TreeChangeTest {
    private static final SourceGroup STREAM = stream("192.0.2.9", "232.1.1.1");

    private final ModelFabric fabric = new ModelFabric("abcda").edges("a1", "b1", "c1", "d1");

    private List<String> changesOf(Runnable event) {
        fabric.log.clear();
        event.run();
        fabric.converge();
        return fabric.log;
    }

    @Test
    void takesANewStreamOverFromTheRouterOnlyWhenTheRestOfTheTreeHasSettled() {
        assertThat(changesOf(() -> fabric.forward(STREAM, routed("a1", "b1")))).containsExactly("+b", "settle", "+a");
    }

    @Test
    void doesNotHoldBackAStreamThatIsBeingDropped() {
        fabric.forward(STREAM, routed("a1"));

        assertThat(changesOf(() -> fabric.forward(STREAM, routed("a1", "b1")))).containsExactlyInAnyOrder("+a", "+b");
    }

    @Test
    void leavesARegisteredStreamThatGoesNowhereToTheRouterUntilItsFirstBranchHasSettled() {
        fabric.forward(
                STREAM, ForwardingEntry.of(ForwardingEntry.Tree.SOURCE, "a1", List.of(), List.of(), true, List.of()));
        assertThat(fabric.send("a1", STREAM).punts()).containsExactly(Budget.MISS);

        assertThat(changesOf(() -> fabric.forward(STREAM, routed("a1", "b1")))).containsExactly("+b", "settle", "+a");
    }

    @Test
    void growsFromTheLeafAndTouchesNothingAboveTheGraft() {
        fabric.forward(STREAM, routed("a1", "b1"));

        assertThat(changesOf(() -> fabric.forward(STREAM, routed("a1", "b1", "c1"))))
                .containsExactly("+c", "+b");
    }

    @Test
    void removesATreeFromItsRootAndLeavesNothing() {
        fabric.forward(STREAM, routed("a1", "b1"));

        assertThat(changesOf(() -> fabric.forward(STREAM, null))).containsExactly("-a", "-b");
        assertThat(fabric.streamFlows()).isEmpty();
        assertThat(fabric.planner.tree(STREAM)).isNull();
    }

    @Test
    void aReceiverKeepsItsPathWhenOthersComeAndGo() {
        fabric.forward(STREAM, routed("a1", "c1", "d1"));

        fabric.forward(STREAM, routed("a1", "b1", "c1"));

        assertThat(fabric.send("a1", STREAM).links()).containsExactlyInAnyOrder(link("ab"), link("ad"), link("dc"));
    }

    @Test
    void aSuccessorKeepsThePathsThatItInherits() {
        Map<SourceGroup, Plan> plans = new HashMap<>();
        fabric.planner.onPlanChange(plans::put);
        fabric.forward(STREAM, routed("a1", "c1", "d1"));
        fabric.forward(STREAM, routed("a1", "c1"));

        ModelFabric successor = new ModelFabric("abcda").edges("a1", "b1", "c1", "d1");
        successor.planner.inherit(plans);
        successor.planner.forward(STREAM, plans.get(STREAM).entry());
        assertThat(successor.planner.isIdle()).isFalse();
        successor.converge();

        assertThat(successor.planner.isIdle()).isTrue();
        assertThat(successor.send("a1", STREAM).links()).containsExactly(link("ad"), link("dc"));
    }

    @Test
    void writesNothingForAnEntryThatIsUndoneBeforeTheFlush() {
        assertThat(changesOf(() -> {
                    fabric.planner.forward(STREAM, routed("a1", "b1"));
                    fabric.planner.forward(STREAM, null);
                }))
                .isEmpty();
    }

    @Test
    void aFailedLinkMovesOnlyTheTreesThatUsedIt() {
        SourceGroup other = stream("192.0.2.9", "232.1.1.2");
        fabric.forward(STREAM, routed("a1", "c1"));
        fabric.forward(other, routed("d1", "a1"));

        assertThat(changesOf(() -> fabric.cut("bc")))
                .containsExactlyInAnyOrder("+d", "+c", "settle", "+a", "settle", "-b", "-c");
        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ad"), link("dc"));
    }

    @Test
    void aNewLinkThatIsNoShorterMovesNothing() {
        fabric.cut("bc");
        fabric.forward(STREAM, routed("a1", "c1"));

        assertThat(changesOf(() -> fabric.connect("bc"))).isEmpty();
    }

    @Test
    void movesToAShorterPathWithoutLosingOrDoublingAPacket() {
        fabric.forward(STREAM, routed("a1", "c1"));

        fabric.connect("ac");
        fabric.converge(() -> assertThat(fabric.send("a1", STREAM).receivers()).containsExactly("c1"));

        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ac"));
    }

    @Test
    void stopsTheOldIncomingInterfaceBeforeItOpensTheNew() {
        fabric.forward(STREAM, routed("a1", "b1"));

        List<String> changes = changesOf(() -> fabric.forward(STREAM, routed("c1", "b1")));

        assertThat(changes.subList(0, 2)).contains("-a");
        assertThat(changes).endsWith("settle", "+c");
    }

    @Test
    void aNewEdgeIsListenedToOnlyOnceItsPuntsAreIn() {
        Edge known = fabric.edge("a1");
        Edge added = Edge.of("new", Port.of("b", 2), Edge.UNTAGGED, known.mac(), known.addresses());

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
