package org.pimfabric.fabric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Shortest paths, by hop count, over one topology. */
final class Paths {
    private final Set<String> switches;
    private final Set<Link> links = new HashSet<>();
    private final Map<String, List<Link>> leaving = new HashMap<>();
    private final Map<String, List<Link>> entering = new HashMap<>();
    private final Map<String, Map<String, Integer>> distancesByRoot = new HashMap<>();

    Paths(Topology topology, Edges edges) {
        switches = Set.copyOf(topology.switches());
        for (Link link : topology.links()) {
            // Discovery also finds "links" between edge ports that share a LAN. A tree must not cross those.
            if (isInner(link.from(), edges) && isInner(link.to(), edges)) {
                links.add(link);
                leaving.computeIfAbsent(link.from().device(), device -> new ArrayList<>())
                        .add(link);
                entering.computeIfAbsent(link.to().device(), device -> new ArrayList<>())
                        .add(link);
            }
        }
    }

    private boolean isInner(Port port, Edges edges) {
        return switches.contains(port.device()) && !edges.hasPort(port);
    }

    boolean has(String device) {
        return switches.contains(device);
    }

    /** The distance to every switch that can be reached from a root. */
    Map<String, Integer> distancesFrom(String root) {
        return distancesByRoot.computeIfAbsent(root, this::measure);
    }

    private Map<String, Integer> measure(String root) {
        Map<String, Integer> distances = new HashMap<>(Map.of(root, 0));
        Deque<String> frontier = new ArrayDeque<>(List.of(root));
        while (!frontier.isEmpty()) {
            String device = frontier.remove();
            int next = distances.getOrDefault(device, 0) + 1;
            for (Link link : leaving.getOrDefault(device, List.of())) {
                if (distances.putIfAbsent(link.to().device(), next) == null) {
                    frontier.add(link.to().device());
                }
            }
        }
        return distances;
    }

    /** Whether a link exists and lies on a shortest path from the root. */
    boolean isShortest(String root, Link link) {
        Map<String, Integer> distances = distancesFrom(root);
        Integer from = distances.get(link.from().device());
        Integer to = distances.get(link.to().device());
        return from != null && to != null && to == from + 1 && links.contains(link);
    }

    /**
     * Returns the fewest links that join a switch to a tree along a shortest path from its root, nearest the tree first.
     * Of equals, the lowest switch and port wins. The root must reach the switch.
     */
    List<Link> branch(String root, Set<String> tree, String leaf) {
        Map<String, Link> towardLeaf = new HashMap<>();
        Deque<String> frontier = new ArrayDeque<>();
        String device = leaf;
        while (!tree.contains(device)) {
            for (Link link : entering.getOrDefault(device, List.of())) {
                if (isShortest(root, link) && towardLeaf.putIfAbsent(link.from().device(), link) == null) {
                    frontier.add(link.from().device());
                }
            }
            device = frontier.remove();
        }
        List<Link> branch = new ArrayList<>();
        for (Link link = towardLeaf.get(device);
                link != null;
                link = towardLeaf.get(link.to().device())) {
            branch.add(link);
        }
        return branch;
    }
}
