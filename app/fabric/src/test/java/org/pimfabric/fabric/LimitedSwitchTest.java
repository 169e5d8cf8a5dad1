package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.PacketWalk.Exit;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.tree.Shortfall.Cause;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** Switches that cannot make every rewrite. */
class LimitedSwitchTest {
    private static final SourceGroup STREAM = stream("192.0.2.9", "232.1.1.1");
    private static final Abilities NO_TTL = Abilities.without(Ability.TTL_DECREMENT);
    private static final Abilities ONLY_OUTPUTS =
            Abilities.without(Ability.TTL_DECREMENT, Ability.MAC_REWRITE, Ability.VLAN_REWRITE);

    private final ModelFabric fabric =
            new ModelFabric("abc", "bd").edges("a1", "a1.7", "a2", "c1", "c2.20", "c3.20", "c4.30", "d1");

    private List<Exit> exits() {
        return fabric.send("a1", STREAM).exits();
    }

    private List<String> shortfalls() {
        return fabric.planner.tree(STREAM).shortfalls().stream()
                .map(each -> each.interfaceName() + " " + each.cause())
                .toList();
    }

    @Test
    void theNearestSwitchThatCanDecrementsForOneThatCannot() {
        fabric.limit("c", NO_TTL);
        fabric.forward(STREAM, routed("a1", "c1", "d1"));

        assertThat(exits()).containsExactly(new Exit("c1", true, 3), new Exit("d1", true, 3));
        assertThat(shortfalls()).isEmpty();

        fabric.limit("b", NO_TTL);
        assertThat(exits()).containsExactly(new Exit("c1", true, 3), new Exit("d1", true, 3));
    }

    @Test
    void whereNoSwitchCanDecrementTheStreamKeepsItsTrunkAndSaysSo() {
        fabric.limit("abcd", NO_TTL);
        fabric.forward(STREAM, routed("a1", "a2", "c1"));

        assertThat(exits()).containsExactly(new Exit("a2", 0, true, 1), new Exit("c1", 0, true, 3));
        assertThat(shortfalls()).containsExactly("a2 " + Cause.TTL_UNCHANGED, "c1 " + Cause.TTL_UNCHANGED);
        assertThat(fabric.trunkFlows()).isNotEmpty();
    }

    @Test
    void aBridgedCopyIsNeverDecrementedForAnothersSake() {
        fabric.limit("c", NO_TTL);
        fabric.forward(
                STREAM,
                ForwardingEntry.of(
                        ForwardingEntry.Tree.SOURCE, "a1", List.of("c2.20"), List.of("c1"), false, List.of()));

        assertThat(exits()).containsExactly(new Exit("c1", false, 3), new Exit("c2.20", 0, true, 3));
        assertThat(shortfalls()).containsExactly("c2.20 " + Cause.TTL_UNCHANGED);
    }

    @Test
    void aReceiverInAnotherVlanDoesNotTakeTheStreamFromOneThatHasIt() {
        fabric.limit("c", ONLY_OUTPUTS);
        fabric.forward(STREAM, routed("a1", "c4.30"));
        assertThat(exits()).containsExactly(new Exit("c4.30", true, 3));

        fabric.planner.forward(STREAM, routed("a1", "c1", "c4.30", "d1"));
        fabric.converge(() -> assertThat(exits()).contains(new Exit("c4.30", true, 3)));

        assertThat(exits()).containsExactly(new Exit("c4.30", true, 3), new Exit("d1", true, 3));
        assertThat(shortfalls()).containsExactly("c1 " + Cause.TAG_UNCHANGED);
        assertThat(fabric.planner.tree(STREAM).unreachable()).isEmpty();
    }

    @Test
    void oneSwitchMakesEveryRewriteThatTheNextCannot() {
        fabric.limit("ac", ONLY_OUTPUTS);
        fabric.forward(STREAM, routed("a1", "c4.30"));

        assertThat(exits()).containsExactly(new Exit("c4.30", true, 3));
    }

    @Test
    void aSwitchThatRewritesOnlyOnceForAllCopiesGoesWithoutWhatDiffers() {
        fabric.limit(
                "abcd",
                Abilities.without(
                        Ability.GROUP_TTL_DECREMENT, Ability.GROUP_MAC_REWRITE, Ability.REWRITES_BETWEEN_OUTPUTS));
        fabric.forward(STREAM, routed("a1", "c1", "c2.20"));

        assertThat(exits()).map(Exit::decrements).containsExactly(1, 1);
        assertThat(shortfalls()).containsExactly("c2.20 " + Cause.MAC_UNCHANGED);
    }

    @Test
    void withoutInPortNothingGoesBackOutOfTheIncomingPort() {
        fabric.limit("a", Abilities.without(Ability.IN_PORT));
        fabric.forward(STREAM, routed("a1", "a1.7", "a2"));

        assertThat(exits()).containsExactly(new Exit("a2", true, 1));
        assertThat(shortfalls()).containsExactly("a1.7 " + Cause.NO_WAY_BACK);
    }

    @Test
    void ofdpaRoutesOneCopyIntoEachVlanAndNoneIntoTheIncomingOne() {
        fabric.limit("c", Abilities.OFDPA);
        fabric.forward(STREAM, routed("a1", "c3.20"));
        fabric.forward(STREAM, routed("a1", "c2.20", "c3.20"));
        assertThat(exits()).containsExactly(new Exit("c3.20", true, 3));
        assertThat(shortfalls()).containsExactly("c2.20 " + Cause.VLAN_TAKEN);

        fabric.forward(STREAM, routed("c2.20", "c3.20"));
        assertThat(fabric.send("c2.20", STREAM).exits()).containsExactly(new Exit("c3.20", false, 1));
        assertThat(shortfalls()).containsExactly("c3.20 " + Cause.TTL_UNCHANGED, "c3.20 " + Cause.MAC_UNCHANGED);
    }

    @Test
    void withoutChainingOnlyALoneCopyHasABackup() {
        ModelFabric ring = new ModelFabric("abca").edges("a1", "b1", "c1");
        ring.limit("abc", Abilities.without(Ability.GROUP_CHAINING));

        ring.forward(STREAM, routed("a1", "b1"));
        assertThat(ring.planner.tree(STREAM).detours()).hasSize(1);

        ring.forward(STREAM, routed("a1", "b1", "c1"));
        assertThat(ring.planner.tree(STREAM).detours()).isEmpty();
        assertThat(ring.send("a1", STREAM).receivers()).containsExactly("b1", "c1");
    }

    @Test
    void anEdgeWhosePuntsAreRefusedDoesNotListen() {
        ModelFabric refusing = new ModelFabric("ab");
        refusing.refuseIn("b");
        refusing.edges("a1", "b1");
        assertThat(refusing.planner.listensOn(refusing.edge("a1"))).isTrue();
        assertThat(refusing.planner.listensOn(refusing.edge("b1"))).isFalse();

        refusing.recover();
        refusing.converge();
        assertThat(refusing.planner.listensOn(refusing.edge("b1"))).isTrue();
    }
}
