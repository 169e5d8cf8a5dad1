package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.PathsWithRoom;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.ShortestPaths;

/**
 * The links of one tree. Every leaf is on a shortest path from the root, and joins the tree, nearest first, by as few
 * new links as can be. A booked stream takes only ports that have room for it. What passes through an unreachable switch
 * stays as it is, unless one of its links has failed and there is another way.
 */
final class LinkChoice {
    /** Which of its earlier paths a leaf keeps. */
    enum Keep {
        NONE,
        SHORTEST,
        ANY
    }

    private final PlanningInputs inputs;
    private final Demand demand;
    private final String root;
    private final ShortestPaths paths;
    private final Set<String> switches = new HashSet<>();
    private final Map<String, Set<Link>> leaving = new HashMap<>();
    private final Set<Link> held = new HashSet<>();
    private final Map<String, Port> full = new HashMap<>();

    private LinkChoice(PlanningInputs inputs, Demand demand, String root, Set<String> avoiding) {
        this.inputs = inputs;
        this.demand = demand;
        this.root = root;
        paths = inputs.paths.from(root, avoiding);
        switches.add(root);
    }

    /** {@code earlier} has the links of the last tree, nearest its root first. Its booking has been given back. */
    static LinkChoice of(
            PlanningInputs inputs, Demand demand, String root, Set<String> leaves, List<Link> earlier, Keep keep) {
        boolean sameRoot = !earlier.isEmpty() && earlier.get(0).from().device().equals(root);
        if (inputs.paths.isUnreachable(root)) {
            LinkChoice unchanged = new LinkChoice(inputs, demand, root, Set.of());
            unchanged.hold(sameRoot ? earlier : List.of());
            return unchanged;
        }
        List<HeldSubtree> all = sameRoot ? HeldSubtree.in(earlier, leaves, inputs.paths) : List.of();
        List<HeldSubtree> sound = new ArrayList<>(all);
        sound.removeIf(subtree -> !subtree.links.stream().allMatch(inputs.paths::isSound));
        Function<List<HeldSubtree>, LinkChoice> keeping = subtrees -> {
            Set<String> avoiding = new HashSet<>();
            subtrees.forEach(subtree -> avoiding.addAll(subtree.switches()));
            return new LinkChoice(inputs, demand, root, avoiding).lay(leaves, subtrees, earlier, keep);
        };
        LinkChoice best = keeping.apply(sound);
        for (List<HeldSubtree> subtrees :
                all.isEmpty() ? List.<List<HeldSubtree>>of() : List.of(List.<HeldSubtree>of(), all)) {
            LinkChoice other = keeping.apply(subtrees);
            best = other.countReached(leaves) > best.countReached(leaves) ? other : best;
        }
        return best;
    }

    String root() {
        return root;
    }

    boolean reaches(String device) {
        return switches.contains(device);
    }

    /** Returns a port that is too full for the way to a switch, if that is why it is not reached. */
    @Nullable
    Port fullPortToward(String device) {
        return full.get(device);
    }

    /** Returns whether a link is part of the earlier tree that cannot be changed. */
    boolean isHeld(Link link) {
        return held.contains(link);
    }

    boolean holdsAny() {
        return !held.isEmpty();
    }

    /** They are sorted, so that equal sets of them make equal groups. */
    List<Link> leaving(String device) {
        return List.copyOf(leaving.getOrDefault(device, Set.of()));
    }

    /** Returns them all, nearest the root first. */
    List<Link> links() {
        List<Link> links = new ArrayList<>(leaving(root));
        for (int i = 0; i < links.size(); i++) {
            links.addAll(leaving(links.get(i).to().device()));
        }
        return links;
    }

    private long countReached(Set<String> leaves) {
        return leaves.stream().filter(this::reaches).count();
    }

    private LinkChoice lay(Set<String> leaves, List<HeldSubtree> subtrees, List<Link> earlier, Keep keep) {
        List<String> targets = new ArrayList<>(leaves);
        subtrees.forEach(subtree -> targets.add(subtree.top().from().device()));
        targets.removeIf(target -> !paths.reaches(target));
        targets.sort(Comparator.comparingLong(paths::distanceTo).thenComparing(Comparator.naturalOrder()));
        if (keep != Keep.NONE) {
            Map<String, Link> uplinks = new HashMap<>();
            earlier.forEach(link -> uplinks.put(link.to().device(), link));
            targets.forEach(target -> keepPath(target, uplinks, keep));
        }
        targets.forEach(this::connect);
        for (HeldSubtree subtree : subtrees) {
            if (reaches(subtree.top().from().device())) {
                hold(subtree.links);
            }
        }
        return this;
    }

    /** Joins a switch to the tree by its earlier path, if that is whole and has room. */
    private boolean keepPath(String device, Map<String, Link> uplinks, Keep keep) {
        if (reaches(device)) {
            return true;
        }
        Link uplink = uplinks.get(device);
        if (uplink == null
                || !(keep == Keep.SHORTEST ? paths.isShortest(uplink) : paths.allows(uplink))
                || !hasRoom(uplink)
                || !keepPath(uplink.from().device(), uplinks, keep)) {
            return false;
        }
        add(uplink);
        return true;
    }

    private void connect(String leaf) {
        List<Link> branch = demand.rate() == 0
                ? paths.branch(switches, leaf, demand.lane())
                : new PathsWithRoom(paths, inputs.bookings, demand.rate(), switches).to(leaf);
        if (branch != null) {
            branch.forEach(this::add);
        } else {
            List<Link> withoutRoom = paths.branch(switches, leaf, 0);
            withoutRoom.removeIf(this::hasRoom);
            full.put(leaf, withoutRoom.get(0).from());
        }
    }

    private boolean hasRoom(Link link) {
        return demand.rate() == 0 || inputs.bookings.admits(link.from(), demand.rate());
    }

    private void hold(List<Link> links) {
        links.forEach(this::add);
        held.addAll(links);
    }

    private void add(Link link) {
        leaving.computeIfAbsent(link.from().device(), device -> new TreeSet<>()).add(link);
        switches.add(link.to().device());
    }
}
