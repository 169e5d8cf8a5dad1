package org.pimfabric.fabric.topology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The cheapest paths from one switch, by Dijkstra's algorithm. */
public final class ShortestPaths {
    private final Paths paths;
    private final ToLongFunction<Link> cost;
    private final Map<String, Long> distances = new HashMap<>();
    private final Map<String, List<Link>> lastLinks = new HashMap<>();

    /** The search ends when it has reached all the targets. {@code cost} may give {@link Paths#BARRED}. */
    public ShortestPaths(Paths paths, String root, ToLongFunction<Link> cost, Set<String> targets) {
        this.paths = paths;
        this.cost = cost;
        PriorityQueue<Map.Entry<String, Long>> frontier = new PriorityQueue<>(Map.Entry.comparingByValue());
        frontier.add(Map.entry(root, 0L));
        for (int missing = targets.size(); missing > 0 && !frontier.isEmpty(); ) {
            Map.Entry<String, Long> nearest = frontier.remove();
            if (distances.putIfAbsent(nearest.getKey(), nearest.getValue()) != null) {
                continue;
            }
            missing -= targets.contains(nearest.getKey()) ? 1 : 0;
            for (Link link : paths.leaving(nearest.getKey())) {
                long step = reaches(link.to().device()) ? Paths.BARRED : cost.applyAsLong(link);
                if (step != Paths.BARRED) {
                    frontier.add(Map.entry(link.to().device(), nearest.getValue() + step));
                }
            }
        }
    }

    public boolean reaches(String device) {
        return distances.containsKey(device);
    }

    /** Returns {@link Long#MAX_VALUE} for a switch that is not reached. */
    public long distanceTo(String device) {
        return distances.getOrDefault(device, Long.MAX_VALUE);
    }

    /** Returns the links by which the shortest paths enter a switch, sorted. */
    public List<Link> into(String device) {
        return lastLinks.computeIfAbsent(
                device,
                unknown ->
                        paths.entering(device).stream().filter(this::isShortest).collect(Collectors.toList()));
    }

    public boolean allows(Link link) {
        return paths.has(link) && cost.applyAsLong(link) != Paths.BARRED;
    }

    public boolean isShortest(Link link) {
        Long from = distances.get(link.from().device());
        return from != null && allows(link) && distanceTo(link.to().device()) == from + cost.applyAsLong(link);
    }

    /**
     * Returns the fewest links that join a switch to a tree along a shortest path, nearest the tree first. The tree
     * holds the root, and the root must reach the switch.
     *
     * @param lane decides between equals, so that consecutive lanes take them in turn
     */
    public List<Link> branch(Set<String> tree, String leaf, int lane) {
        Map<String, Integer> linksToTree = new HashMap<>();
        List<Link> branch = new ArrayList<>();
        int choice = lane;
        for (String device = leaf; !tree.contains(device); ) {
            int left = linksToTree(device, tree, linksToTree) - 1;
            List<Link> equals = new ArrayList<>(into(device));
            equals.removeIf(link -> linksToTree(link.from().device(), tree, linksToTree) != left);
            Link link = equals.get(choice % equals.size());
            // What is left of the lane decides the next stage, or each spine would use only one of its own uplinks.
            choice /= equals.size();
            branch.add(link);
            device = link.from().device();
        }
        Collections.reverse(branch);
        return branch;
    }

    private int linksToTree(String device, Set<String> tree, Map<String, Integer> known) {
        Integer fewest = tree.contains(device) ? Integer.valueOf(0) : known.get(device);
        if (fewest != null) {
            return fewest;
        }
        int found = Integer.MAX_VALUE;
        for (Link link : into(device)) {
            found = Math.min(found, 1 + linksToTree(link.from().device(), tree, known));
        }
        known.put(device, found);
        return found;
    }
}
