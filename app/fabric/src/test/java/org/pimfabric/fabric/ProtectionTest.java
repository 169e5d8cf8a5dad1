package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.link;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.fabric.tree.TreePolicy;
import org.pimfabric.router.forwarding.SourceGroup;

class ProtectionTest {
    private static final SourceGroup STREAM = stream("192.0.2.9", "232.1.1.1");
    private static final SourceGroup OTHER = stream("2001:db8::9", "ff3e::8000:1");

    private final ModelFabric ring = new ModelFabric("abcdea").edges("a1", "b1", "c1", "e1");

    @Test
    void switchesGoAroundACutLinkByThemselvesEvenThroughTheTreesOwnLinks() {
        ring.failoverIn("abcde").forward(STREAM, routed("a1", "b1", "c1", "e1"));

        ring.pull("ab");

        assertThat(ring.send("a1", STREAM).receivers()).containsExactlyInAnyOrder("b1", "c1", "e1");
        assertThat(ring.planner.tree(STREAM).detours())
                .hasEntrySatisfying(
                        link("ab"),
                        detour -> assertThat(detour).containsExactly(link("ae"), link("ed"), link("dc"), link("cb")));
    }

    @Test
    void streamsShareATrunksRulesAndTheLastOneTakesThemAway() {
        ring.failoverIn("abcde").converge();
        int standing = ring.flows.size();
        ring.forward(STREAM, routed("a1", "b1"));
        int forOne = ring.flows.size();
        ring.forward(OTHER, routed("a1", "b1"));
        assertThat(ring.flows).hasSizeLessThanOrEqualTo(forOne + 3);

        ring.forward(STREAM, null);
        ring.pull("ab");
        assertThat(ring.send("a1", OTHER).receivers()).containsExactly("b1");
        ring.forward(OTHER, null);
        assertThat(ring.flows).hasSize(standing);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x", "y"})
    void theLeavesAloneGoAroundADeadSpine(String spine) {
        ModelFabric fabric =
                new ModelFabric("axb", "ayb", "xcy").failoverIn("abcxy").edges("a1", "b1", "c1");
        List<SourceGroup> streams = IntStream.range(0, 10)
                .mapToObj(i -> stream("192.0.2.9", "232.1.1." + i))
                .toList();
        streams.forEach(each -> fabric.forward(each, routed("a1", "b1", "c1")));
        fabric.powerOff(spine);
        streams.forEach(each -> assertThat(fabric.send("a1", each).receivers()).containsExactlyInAnyOrder("b1", "c1"));
    }

    @Test
    void aDeadSwitchCostsOnlyItsOwnReceivers() {
        ring.failoverIn("abcde").forward(STREAM, routed("a1", "b1", "c1", "e1"));
        ring.powerOff("b");
        assertThat(ring.send("a1", STREAM).receivers()).containsExactlyInAnyOrder("c1", "e1");
    }

    @Test
    void aLinkIsProtectedWhereItsSwitchCannotBe() {
        ModelFabric fabric = new ModelFabric("abc", "adb").failoverIn("abcd").edges("a1", "c1");
        fabric.forward(STREAM, routed("a1", "c1"));
        fabric.pull("ab");
        assertThat(fabric.send("a1", STREAM).receivers()).containsExactly("c1");
    }

    @Test
    void noBackupStartsWithoutFastFailoverOrLeadsThroughASwitchWithoutLabels() {
        ring.failoverIn("bcde").forward(STREAM, routed("a1", "b1"));
        assertThat(ring.planner.tree(STREAM).detours()).isEmpty();
        ring.failoverIn("a");
        assertThat(ring.planner.tree(STREAM).detours()).isNotEmpty();
        ring.oneTableIn("d");
        assertThat(ring.planner.tree(STREAM).detours()).isEmpty();
    }

    @Test
    void protectionCanBeTurnedOffWhileAStreamRuns() {
        ring.failoverIn("abcde").forward(STREAM, routed("a1", "c1"));

        ring.planner.setPolicy(TreePolicy.of(false, List.of(), Map.of()));
        ring.converge(() -> assertThat(ring.send("a1", STREAM).receivers()).containsExactly("c1"));

        assertThat(ring.flows.values()).allMatch(flow -> flow.group() == null);
    }

    @Test
    void aLinkThatNeitherATreeNorItsDetoursUseCostsItNoFlowMod() {
        ModelFabric fabric =
                new ModelFabric("abca", "cde", "ce").failoverIn("abcde").edges("a1", "b1");
        fabric.forward(STREAM, routed("a1", "b1"));
        fabric.log.clear();

        fabric.cut("de");
        fabric.converge();

        assertThat(fabric.log).isEmpty();
    }

    @Test
    void aTreeWhoseDetourBreaksGetsNoFlowModUntilDetoursAreRenewed() {
        ModelFabric fabric = new ModelFabric("abca", "adeb").failoverIn("abcde").edges("a1", "b1");
        fabric.forward(STREAM, routed("a1", "b1"));
        fabric.log.clear();

        fabric.cut("ac");
        fabric.converge();
        assertThat(fabric.log).isEmpty();
        assertThat(fabric.planner.tree(STREAM).detours()).isEmpty();

        fabric.planner.renewBackups();
        fabric.converge(() -> assertThat(fabric.send("a1", STREAM).receivers()).containsExactly("b1"));
        fabric.pull("ab");
        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ad"), link("de"), link("eb"));
        assertThat(fabric.send("a1", STREAM).receivers()).containsExactly("b1");
    }

    @Test
    void aLinkOfADetourThatFailsAndReturnsCostsTheTreeNoFlowMod() {
        ring.failoverIn("abcde").forward(STREAM, routed("a1", "b1"));
        ring.log.clear();

        ring.cut("de");
        ring.converge();
        ring.connect("de");
        ring.planner.renewBackups();
        ring.converge();

        assertThat(ring.log).isEmpty();
        assertThat(ring.planner.tree(STREAM).detours()).containsKey(link("ab"));
    }

    @Test
    void aSuccessorLaysTheSameDetours() {
        ModelFabric successor =
                new ModelFabric("abcdea").edges("a1", "b1", "c1", "e1").failoverIn("abcde");

        ring.failoverIn("abcde").forward(STREAM, routed("a1", "c1"));
        successor.forward(STREAM, routed("a1", "c1"));

        assertThat(successor.flows).isEqualTo(ring.flows);
    }
}
