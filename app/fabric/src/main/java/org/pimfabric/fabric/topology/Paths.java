package org.pimfabric.fabric.topology;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.protection.Detour;

/** Shortest paths, by hop count, over one topology. */
public final class Paths {
    private final Set<String> switches;
    private final Set<String> failover;
    private final Map<Link, Optional<Detour>> detours = new HashMap<>();
    private final Set<Link> links = new HashSet<>();
    private final Map<String, List<Link>> leaving = new HashMap<>();
    private final Map<String, List<Link>> entering = new HashMap<>();
    private final Map<String, Map<String, Integer>> distancesByRoot = new HashMap<>();

    public Paths(Topology topology, Edges edges) {
        switches = Set.copyOf(topology.switches());
        failover = topology.failover();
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

    public boolean has(String device) {
        return switches.contains(device);
    }

    public boolean has(Link link) {
        return links.contains(link);
    }

    public boolean canMark(String device) {
        return failover.contains(device);
    }

    public List<Link> entering(String device) {
        return entering.getOrDefault(device, List.of());
    }

    /** Returns a shortest way around a link, over switches that can take part in one, or null. */
    public @Nullable Detour detourAround(Link link) {
        return detours.computeIfAbsent(link, unknown -> Optional.ofNullable(findDetour(link)))
                .orElse(null);
    }

    /** Ties go by a hash, which spreads the detours, and moves none because a link that it does not use has gone. */
    private @Nullable Detour findDetour(Link around) {
        String start = around.from().device();
        String end = around.to().device();
        Map<String, Integer> toEnd = new HashMap<>(Map.of(end, 0));
        Deque<String> frontier = new ArrayDeque<>(canMark(end) ? List.of(end) : List.of());
        while (!frontier.isEmpty() && !toEnd.containsKey(start)) {
            String device = frontier.remove();
            for (Link link : entering(device)) {
                String from = link.from().device();
                if (!link.equals(around)
                        && canMark(from)
                        && toEnd.putIfAbsent(from, toEnd.getOrDefault(device, 0) + 1) == null) {
                    frontier.add(from);
                }
            }
        }
        List<Link> path = new ArrayList<>();
        long seed = around.fingerprint(0);
        for (int left = toEnd.getOrDefault(start, 0); left > 0; left--) {
            int next = left - 1;
            String device =
                    path.isEmpty() ? start : path.get(path.size() - 1).to().device();
            path.add(leaving.getOrDefault(device, List.of()).stream()
                    .filter(link ->
                            !link.equals(around) && toEnd.getOrDefault(link.to().device(), -1) == next)
                    .min(Comparator.comparingLong(link -> link.fingerprint(seed)))
                    .orElseThrow());
        }
        return path.isEmpty() ? null : Detour.of(around, path);
    }

    /** The distance to every switch that can be reached from a root. */
    public Map<String, Integer> distancesFrom(String root) {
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
    public boolean isShortest(String root, Link link) {
        Map<String, Integer> distances = distancesFrom(root);
        Integer from = distances.get(link.from().device());
        Integer to = distances.get(link.to().device());
        return from != null && to != null && to == from + 1 && links.contains(link);
    }

    /**
     * Returns the fewest links that join a switch to a tree along a shortest path from its root, nearest the tree first.
     * Of equals, the lowest switch and port wins. The root must reach the switch.
     */
    public List<Link> branch(String root, Set<String> tree, String leaf) {
        Map<String, Link> towardLeaf = new HashMap<>();
        Deque<String> frontier = new ArrayDeque<>();
        String device = leaf;
        while (!tree.contains(device)) {
            for (Link link : entering(device)) {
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
