package org.pimfabric.onos.engine;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.southbound.topology.Network;

/** The trees that the last leader has left in the switches, and what of the fabric must be back to take them over. */
public final class RecoveredState {
    static final RecoveredState NONE = new RecoveredState(Map.of(), Network.EMPTY);

    private final Map<SourceGroup, Plan> plans;
    private final Network network;
    private final Set<Link> links = new HashSet<>();
    private final Set<String> interfaces = new HashSet<>();

    public RecoveredState(Map<SourceGroup, Plan> plans, Network network) {
        this.network = network;
        this.plans = plans;
        for (Plan plan : new HashSet<>(plans.values())) {
            ForwardingEntry entry = plan.entry();
            links.addAll(plan.links());
            List.of(entry.routed(), entry.bridged()).forEach(interfaces::addAll);
            if (entry.iif() != null) {
                interfaces.add(entry.iif());
            }
        }
    }

    Map<SourceGroup, Plan> plans() {
        return plans;
    }

    /** Returns null if there is no stream to take over, and an empty network if the leader was the first release. */
    @Nullable
    Network network() {
        return plans.isEmpty() ? null : network;
    }

    Map<SourceGroup, ForwardingEntry> entries() {
        Map<SourceGroup, ForwardingEntry> entries = new HashMap<>();
        plans.forEach((stream, plan) -> entries.put(stream, plan.entry()));
        return entries;
    }

    /** Planning on less than this would cut off receivers that the switches are still serving. */
    boolean fits(Planner planner) {
        for (Edge edge : planner.edges().all()) {
            if (interfaces.contains(edge.name()) && !planner.listensOn(edge)) {
                return false;
            }
        }
        return new HashSet<>(planner.topology().links()).containsAll(links);
    }
}
