package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.router.view.EventView;

/** Each transition is in the operator's timeline once, with its cause. */
class DenseTimelineTest extends DenseScenario {
    @Test
    void ofAPruneAndAGraft() {
        data();
        downstream.sends(prune);
        downstream.grafts(join);
        acknowledge(upstream);
        assertThat(rig.timeline(EventView.Kind.DOWNSTREAM))
                .containsExactly(
                        "pruned: a Prune that nobody overrode",
                        "no longer pruned: a Graft from " + downstream.linkAddress());
        assertThat(rig.timeline(EventView.Kind.UPSTREAM))
                .containsExactly(
                        "pruned upstream: no interface wants it",
                        "grafting: an interface wants it",
                        "forwarding: a Graft-Ack");
    }

    @Test
    void ofAnAssert() {
        data();
        rival.hello();
        for (long metric : List.of(WORSE, WORSE, BETTER, BETTER, WORSE)) {
            rival.asserts(source, group, metric);
        }
        assertThat(rig.timeline(EventView.Kind.ASSERT))
                .containsExactly(
                        "won the Assert: an inferior Assert from " + rival.linkAddress(),
                        rival.linkAddress() + " won the Assert: its preference 110, metric 10",
                        "the Assert is over: the winner gave way");
    }

    @Test
    void aRouteThatIsClearedLeavesNoTimer() {
        clock.advance(5 * SECOND);
        int timers = rig.runningTimers();
        sender.sendsData(group);
        downstream.asserts(sender.address(), group, WORSE);
        data();
        downstream.sends(prune);
        downstream.grafts(join);
        rig.act(router -> router.clearRoutes(null));
        clock.advance(5 * SECOND);
        assertThat(rig.runningTimers()).isEqualTo(timers);
    }
}
