package org.pimfabric.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.simulator.network.Census.Trip;
import org.pimfabric.simulator.network.Host;
import org.pimfabric.simulator.network.Lan;

/**
 * An hour of a dense-mode stream, of which the branch through b and c wants nothing.
 *
 * <pre>
 * source -- a -- b -- c
 *           |
 *        receiver
 * </pre>
 */
class RefloodingTest extends Story {
    private static final long PRUNE_HOLDTIME = 210 * SECOND;

    private Lan ab;
    private Lan bc;

    @Test
    void withStateRefreshAPrunedBranchStaysPruned() {
        List<Trip> hour = anHourOfTraffic(true);

        assertThat(floodsOf(ab, hour)).isEmpty();
        assertThat(floodsOf(bc, hour)).isEmpty();
    }

    @Test
    void withoutItTheBranchIsFloodedOncePerPruneHoldtime() {
        List<Trip> hour = anHourOfTraffic(false);

        for (Lan lan : List.of(ab, bc)) {
            List<Long> floods = floodsOf(lan, hour);
            assertThat(floods).hasSize((int) (60 * MINUTE / PRUNE_HOLDTIME));
            for (int i = 1; i < floods.size(); i++) {
                assertThat(floods.get(i) - floods.get(i - 1))
                        .isBetween(PRUNE_HOLDTIME - 5 * SECOND, PRUNE_HOLDTIME + 5 * SECOND);
            }
        }
    }

    private List<Trip> anHourOfTraffic(boolean stateRefresh) {
        Address group = Groups.DENSE.group(family, 1);
        Host source = network.host("source", network.lan("source"));
        Host receiver = network.host("receiver", network.lan("receiver"));
        ab = network.lan("ab");
        bc = network.lan("bc");
        router("a", source.lan(), receiver.lan(), ab);
        router("b", ab, bc);
        router("c", bc);
        network.nodes()
                .forEach(node -> node.configure(config ->
                        config.denseGroups(List.of(Groups.DENSE.range(family))).stateRefresh(stateRefresh)));
        start();
        receiver.joins(group);
        source.streams(group, SECOND);
        assertThat(watch(10 * SECOND).get(0).lans()).contains(ab, bc);

        List<Trip> hour = watch(60 * MINUTE);
        assertDelivered(hour, receiver);
        return hour;
    }

    /** Returns when each unbroken run of packets over a LAN began. */
    private static List<Long> floodsOf(Lan lan, List<Trip> trips) {
        List<Long> starts = new ArrayList<>();
        boolean flooding = false;
        for (Trip trip : trips) {
            if (trip.lans().contains(lan) && !flooding) {
                starts.add(trip.sentAt);
            }
            flooding = trip.lans().contains(lan);
        }
        return starts;
    }
}
