package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.edge.StandingRules;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.trunk.Branch;

/** Keeps the rules in the switches that are there whatever streams there are. */
public final class StandingRollout {
    private final Switches switches;
    private final BranchRules branches;

    /** A port stays here while its link is down, so that a flapping link rewrites nothing. */
    private final Set<Port> linkPorts = new TreeSet<>();

    private final Set<Edge> listening = new HashSet<>();
    private final Map<Edge, Collection<List<Flow>>> vitalPunts = new HashMap<>();
    private Map<Flow.Key, Flow> flows = Map.of();
    private Set<Branch> leaves = Set.of();
    private List<Edge> served = List.of();
    private int unanswered;

    public StandingRollout(Switches switches, BranchRules branches) {
        this.switches = switches;
        this.branches = branches;
    }

    /** Whether an edge's punts have been written, and the switch has not refused the vital ones in every family. */
    public boolean listensOn(Edge edge) {
        return listening.contains(edge) && refusalFor(edge) == null;
    }

    /** Returns why an edge can hear nothing, if that is because its switch has refused a punt. */
    public @Nullable String refusalFor(Edge edge) {
        String refusal = null;
        for (List<Flow> punts : vitalPunts.computeIfAbsent(edge, first -> StandingRules.vitalPunts(edge, flows))) {
            refusal = punts.stream()
                    .map(switches::refusalOf)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (refusal == null) {
                break;
            }
        }
        return refusal;
    }

    public boolean isIdle() {
        return unanswered == 0;
    }

    /** Returns whether a topology has links that there are no rules for yet. */
    public boolean lacksRulesFor(Paths paths) {
        return !linkPorts.containsAll(linkPortsOf(paths));
    }

    public void write(Paths paths, Edges edges, PuntRates rates, boolean passOtherTraffic) {
        linkPorts.addAll(linkPortsOf(paths));
        linkPorts.removeIf(port -> edges.all().isEmpty() || edges.hasPort(port) || !paths.has(port.device()));
        Map<Flow.Key, Flow> old = flows;
        flows = StandingRules.of(paths.topology(), edges.all(), linkPorts, rates);
        if (passOtherTraffic) {
            StandingRules.forOtherTraffic(paths.topology()).forEach(flow -> flows.put(flow.key(), flow));
        }
        vitalPunts.clear();
        List<Flow> install = new ArrayList<>(flows.values());
        install.removeIf(flow -> flow.equals(old.get(flow.key())));
        List<Flow.Key> remove = new ArrayList<>(old.keySet());
        remove.removeIf(flows::containsKey);
        served = new ArrayList<>(edges.all());
        served.removeIf(edge -> !paths.has(edge.port().device()));
        listening.retainAll(new HashSet<>(served));
        holdLeaves(paths);
        unanswered++;
        switches.write(install, remove, Switches.Urgency.PROMPT, () -> {
            if (--unanswered == 0) {
                listening.addAll(served);
            }
        });
    }

    /** With these rules in place, a trunk can reach a switch by any link even while that switch is unreachable. */
    private void holdLeaves(Paths paths) {
        Set<String> withEdges =
                served.stream().map(edge -> edge.port().device()).collect(Collectors.toSet());
        Set<Branch> old = leaves;
        leaves = linkPorts.stream()
                .filter(port -> withEdges.contains(port.device()) && paths.canLabel(port.device()))
                .map(Branch::leaf)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        leaves.forEach(leaf -> branches.acquire(leaf, () -> {}));
        old.forEach(branches::release);
    }

    private static Set<Port> linkPortsOf(Paths paths) {
        Set<Port> ports = new HashSet<>();
        for (Link link : paths.topology().links()) {
            if (paths.has(link)) {
                ports.add(link.from());
                ports.add(link.to());
            }
        }
        return ports;
    }
}
