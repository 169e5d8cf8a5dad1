package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinRpt;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneRpt;
import static org.pimfabric.router.rig.Entry.pruneShared;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.EventView;

/** Each transition is in the operator's timeline once, with its cause, and state that has ended leaves no timer. */
class TimelineTest extends Scenario {
    @Test
    void ofAnAssert() {
        rival.hello();
        downstream.sends(join(source, ssmGroup));
        clock.advance(5 * SECOND);
        int timers = rig.runningTimers();
        for (long metric : List.of(WORSE, WORSE, BETTER, BETTER, WORSE)) {
            rival.asserts(source, ssmGroup, metric);
        }
        assertThat(rig.timeline(EventView.Kind.ASSERT))
                .containsExactly(
                        "won the Assert: an inferior Assert from " + rival.linkAddress(),
                        rival.linkAddress() + " won the Assert: its Assert with preference 110, metric 10",
                        "the Assert is over: the winner gave way");
        assertThat(rig.runningTimers()).isEqualTo(timers);
    }

    @Test
    void ofAnUpstreamJoin() {
        downstream.sends(join(source, ssmGroup));
        sibling.hello().asserts(source, ssmGroup, BETTER);
        rig.removeRoute(SOURCES);
        downstream.sends(prune(source, ssmGroup));
        downstream.sends(join(source, ssmGroup));
        rig.route(SOURCES, upstream);
        downstream.sends(prune(source, ssmGroup));
        assertThat(rig.timeline(EventView.Kind.UPSTREAM))
                .containsExactly(
                        "joined upstream: an interface wants it",
                        "upstream neighbour is " + sibling.linkAddress() + ": an Assert",
                        "no upstream neighbour: a route, a neighbour or the RP changed",
                        "no longer wanted: no interface wants it",
                        "wanted, with no upstream neighbour to join: an interface wants it",
                        "upstream neighbour is " + upstream.linkAddress() + ": a route, a neighbour or the RP changed",
                        "pruned upstream: no interface wants it");
    }

    @Test
    void ofTheSharedTree() {
        int timers = rig.runningTimers();
        downstream.sends(joinShared(rp, group));
        downstream.sends(pruneRpt(source, group));
        downstream.sends(joinRpt(source, group));
        downstream.sends(pruneShared(rp, group));
        Address from = downstream.linkAddress();
        assertThat(rig.timeline(EventView.Kind.DOWNSTREAM))
                .containsExactly(
                        "joined: a Join from " + from,
                        "pruned off the shared tree: a Prune(S,G,rpt) from " + from,
                        "no longer pruned off the shared tree: a Join(S,G,rpt) from " + from,
                        "left: a Prune from " + from);
        assertThat(rig.timeline(EventView.Kind.UPSTREAM))
                .containsSequence(
                        "pruned off the shared tree: it comes by the source tree, or nobody wants it",
                        "back on the shared tree: an interface wants it");
        assertThat(rig.runningTimers()).isEqualTo(timers);
    }

    @Test
    void ofRegisters() {
        sender.sendsData(group);
        rpNeighbor.relays(RegisterStop.of(sender.address(), group), rp, hosts.address());
        clock.advance(90 * SECOND);
        assertThat(rig.timeline(EventView.Kind.REGISTER))
                .containsExactly(
                        "registering with " + rp + ": we are DR for an active source",
                        "stopped registering with " + rp + ": a Register-Stop",
                        "registering with " + rp + ": no Register-Stop answered the probe");
    }
}
