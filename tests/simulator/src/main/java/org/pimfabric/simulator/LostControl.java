package org.pimfabric.simulator;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.view.AssertView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.simulator.network.Census.Trip;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;
import org.pimfabric.simulator.network.Outage;
import org.pimfabric.simulator.network.Violation;

/** In a network at peace, some routers lose their switches or are paused, for less than their neighbors' holdtimes. */
final class LostControl {
    /** The outages, and time enough for what a return sets off, such as the queries to the hosts. */
    static final long DURATION = 80_000;

    /** Costs at most one Bootstrap message, as the Bootstrap Timeout allows. Hellos and Joins allow for more. */
    private static final long LONGEST_OUTAGE = 55_000;

    /** By then the last change of a forwarding entry has run its course. */
    private static final long ROLLOUT_TIME = 2_000;

    /** J/P_Override_Interval. */
    private static final long OVERRIDE_INTERVAL = 3_000;

    /** The longest that a switch takes to call a controller that has resumed. */
    private static final long RECONNECTION_TIME = 1_000;

    private final Network network;
    private final Random random;
    private final long start;
    private final Map<Node, Integer> flowModsBefore = new LinkedHashMap<>();
    private final Map<Node, Long> backAt = new HashMap<>();
    private final Set<Address> groupsWithAssertDue = new HashSet<>();

    LostControl(RandomNetwork plan) {
        network = plan.network;
        random = network.random();
        start = network.now();
    }

    void begin() {
        List<Node> running = network.nodes().stream().filter(Node::isRunning).toList();
        List<Node> some = Chance.someOf(running, random);
        for (Node node : some.isEmpty() ? running : some) {
            flowModsBefore.put(node, node.flowMods());
            long millis = random.nextLong(Chance.oneOf(List.of(100L, LONGEST_OUTAGE, LONGEST_OUTAGE), random));
            backAt.put(node, start + millis + RECONNECTION_TIME);
            noteAssertsDue(node, millis + RECONNECTION_TIME);
            if (random.nextInt(3) == 0) {
                node.faults().pause(millis);
            } else {
                int switches = random.nextInt(node.hardware().switches()) + 1;
                node.faults().begin(new Outage(switches, millis, Outage.Damage.NONE));
            }
        }
    }

    private void noteAssertsDue(Node node, long within) {
        for (RouteView route : node.view().routes(null, null, Integer.MAX_VALUE)) {
            for (AssertView each : route.asserts()) {
                Long expires = each.expires();
                if (each.won() && expires != null && expires <= within) {
                    groupsWithAssertDue.add(route.group());
                }
            }
        }
    }

    /**
     * Leaves out the groups for which the neighbors gave an absent router only seconds: to repeat an Assert that it has
     * won, or to override another router's Prune.
     */
    List<Trip> withinHoldtimes(List<Trip> trips) {
        Set<Address> excused = new HashSet<>(groupsWithAssertDue);
        for (Network.Message sent : network.messagesSince(start - OVERRIDE_INTERVAL)) {
            if (sent.message() instanceof JoinPrune message && isMissedByAThirdRouter(sent, message.upstream())) {
                message.groups().stream()
                        .filter(set -> !set.prunes().isEmpty())
                        .forEach(set -> excused.add(set.group().address()));
            }
        }
        return trips.stream()
                .filter(trip -> !excused.contains(trip.stream.group()))
                .toList();
    }

    private boolean isMissedByAThirdRouter(Network.Message sent, Address upstream) {
        return sent.from().lan().routers().stream()
                .filter(each -> !each.equals(sent.from())
                        && !each.linkAddress(upstream.family()).equals(upstream))
                .anyMatch(each -> sent.time() <= backAt.getOrDefault(each.node(), Long.MIN_VALUE));
    }

    /** A router whose forwarding entries have stayed as they were has sent its switches no flow-mod. */
    void changedNoRule() {
        flowModsBefore.forEach((node, before) -> {
            if (node.entriesChangedAt() < start - ROLLOUT_TIME && node.flowMods() != before) {
                throw new Violation(node + " sent " + (node.flowMods() - before) + " flow-mods, with nothing changed");
            }
        });
    }
}
