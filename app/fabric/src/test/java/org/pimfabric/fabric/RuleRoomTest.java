package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.tree.Shortfall;
import org.pimfabric.fabric.tree.Shortfall.Cause;
import org.pimfabric.router.forwarding.SourceGroup;

/** Tables, and a controller, that hold only so much. */
class RuleRoomTest {
    private static final int STREAMS = 30;

    private final ModelFabric fabric = new ModelFabric("abc", "bd").edges("a1", "c1", "c2", "c3", "c4", "d1");

    private static SourceGroup video(int number) {
        return stream("192.0.2.9", "232.1.1." + number);
    }

    private int flowsIn(String device) {
        return (int) fabric.flows.keySet().stream()
                .filter(key -> key.device().equals(device))
                .count();
    }

    private List<Integer> reaching(String receiver) {
        return IntStream.rangeClosed(1, STREAMS)
                .filter(number -> fabric.send("a1", video(number)).receivers().contains(receiver))
                .boxed()
                .toList();
    }

    private void joinAll(String... receivers) {
        IntStream.rangeClosed(1, STREAMS)
                .forEach(number -> fabric.planner.forward(video(number), routed("a1", receivers)));
        fabric.converge();
    }

    private int giveRoomFor(String device, int streams) {
        fabric.oneTableIn(device);
        int size = flowsIn(device) + streams;
        size += Math.max(4, (size + size / 20) / 20);
        fabric.limit(device, Abilities.of(Set.of(Ability.TABLES), false, size, Abilities.UNLIMITED));
        return size;
    }

    @Test
    void aFullSwitchCostsOnlyItsOwnReceiversAndTheOldestWaitingStreamGetsTheRoom() {
        int size = giveRoomFor("c", 3);
        joinAll("c1", "d1");

        assertThat(reaching("c1")).containsExactly(1, 2, 3);
        assertThat(reaching("d1")).hasSize(STREAMS);
        assertThat(flowsIn("c")).isLessThan(size);
        assertThat(fabric.planner.waitingFor("c")).isEqualTo(STREAMS - 3);
        assertThat(fabric.planner.tree(video(4)).shortfalls())
                .map(Shortfall::cause)
                .containsExactly(Cause.FLOW_TABLE_FULL);

        fabric.forward(video(1), routed("a1", "c1", "c2", "d1"));
        assertThat(reaching("c2")).containsExactly(1);

        fabric.forward(video(2), null);
        assertThat(reaching("c1")).containsExactly(1, 3, 4);
    }

    @Test
    void aFullTransitSwitchHoldsBackAllThatLiesBehindIt() {
        giveRoomFor("b", 2);
        joinAll("c1", "d1");

        assertThat(reaching("d1")).containsExactly(1, 2);
        assertThat(fabric.streamFlows()).hasSize(2 * 4);

        fabric.limit("b", Abilities.without(Ability.TABLES));
        assertThat(reaching("d1")).hasSize(STREAMS);
    }

    @Test
    void aFullGroupTableStillTakesStreamsThatShareAGroup() {
        fabric.limit("c", Abilities.of(Set.of(), false, Abilities.UNLIMITED, 5));
        joinAll("c1", "c2");

        fabric.forward(video(1), routed("a1", "c1", "c2", "c3"));

        assertThat(reaching("c2")).hasSize(STREAMS);
        assertThat(reaching("c3")).isEmpty();
        assertThat(fabric.planner.tree(video(1)).shortfalls())
                .map(Shortfall::cause)
                .containsExactly(Cause.GROUP_TABLE_FULL);
    }

    @Test
    void theControllerTakesNoMoreFlowsThanItMay() {
        fabric.planner.setMaxFlows(10);
        joinAll("c1");
        assertThat(reaching("c1")).containsExactly(1, 2, 3, 4, 5);
        assertThat(fabric.planner.room().waiting()).isEqualTo(STREAMS - 5);

        fabric.forward(video(1), routed("a1", "c1", "d1"));
        fabric.connect("ac");
        fabric.converge();
        assertThat(reaching("d1")).isEmpty();
        assertThat(fabric.streamFlows()).hasSize(10);

        fabric.planner.setMaxFlows(100);
        fabric.converge();
        assertThat(reaching("c1")).hasSize(STREAMS);
        assertThat(reaching("d1")).containsExactly(1);
    }
}
