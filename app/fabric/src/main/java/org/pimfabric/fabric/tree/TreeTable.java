package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.BandwidthBookings;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** The tree that each stream should have, given the edges, the topology and the policy. It writes nothing. */
public final class TreeTable {
    /** The streams that have the same tree. Unless they are booked, a change is judged once for all of them. */
    private static final class StreamsOnTree {
        final Tree tree;
        final Set<SourceGroup> streams = new LinkedHashSet<>();

        StreamsOnTree(Tree tree) {
            this.tree = tree;
        }
    }

    private final BiConsumer<SourceGroup, @Nullable Tree> listener;
    private final Map<SourceGroup, StreamsOnTree> byStream = new HashMap<>();
    private final Map<Tree, StreamsOnTree> trees = new LinkedHashMap<>();
    private final Map<Link, Set<StreamsOnTree>> needing = new HashMap<>();
    private final BandwidthBookings bookings = new BandwidthBookings();

    /** The booked streams, and those of them that wait for room, each the oldest first. */
    private final Set<SourceGroup> booked = new LinkedHashSet<>();

    private final Set<SourceGroup> waiting = new LinkedHashSet<>();
    private final Map<SourceGroup, ForwardingEntry> postponed = new LinkedHashMap<>();
    private boolean roomMayHaveCome;
    private Map<SourceGroup, Plan> inherited = new HashMap<>();
    private Edges edges = Edges.NONE;
    private Topology topology = Topology.EMPTY;
    private TreePolicy policy = TreePolicy.DEFAULT;
    private TreeBuilder.PlanningInputs inputs = survey();

    /** Takes who hears of each stream's new tree; null means that it has none any more. */
    public TreeTable(BiConsumer<SourceGroup, @Nullable Tree> listener) {
        this.listener = listener;
    }

    public void setEdges(Edges changed) {
        edges = changed;
        inputs = survey();
        replan(trees.values());
    }

    public void setPolicy(TreePolicy changed) {
        policy = changed;
        inputs = survey();
        followCapacities();
        for (StreamsOnTree onTree : List.copyOf(trees.values())) {
            List.copyOf(onTree.streams).stream()
                    .filter(stream -> policy.rateOf(stream) != onTree.tree.rate())
                    .forEach(this::layAgain);
        }
        replan(trees.values());
    }

    /**
     * Losing a link makes no other path longer or shorter, so it concerns only the trees that crossed it. Those whose
     * detours did wait for {@link #renewDetours}.
     */
    public void setTopology(Topology changed) {
        Set<Link> lost = new LinkedHashSet<>(topology.links());
        changed.links().forEach(lost::remove);
        boolean onlyLoses =
                topology.links().size() - lost.size() == changed.links().size()
                        && changed.switches().equals(topology.switches())
                        && changed.failover().equals(topology.failover());
        topology = changed;
        inputs = survey();
        followCapacities();
        replan(
                onlyLoses
                        ? needingAny(
                                lost,
                                tree -> !Collections.disjoint(lost, tree.plan().links()))
                        : trees.values());
    }

    public void renewDetours() {
        List<Link> gone = new ArrayList<>(needing.keySet());
        gone.removeIf(inputs.paths::has);
        replan(needingAny(gone, tree -> true));
    }

    private Set<StreamsOnTree> needingAny(Collection<Link> links, Predicate<Tree> which) {
        return links.stream()
                .flatMap(link -> needing.getOrDefault(link, Set.of()).stream())
                .filter(onTree -> which.test(onTree.tree))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    public void inherit(Map<SourceGroup, Plan> plans) {
        inherited = new HashMap<>(plans);
    }

    public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
        postponed.remove(stream);
        Plan plan = inherited.get(stream);
        if (entry == null) {
            release(stream);
            inherited.remove(stream);
            assign(stream, null);
        } else if (plan != null && policy.rateOf(stream) > 0) {
            // What an earlier run had refused must not take the room of what it served.
            postponed.put(stream, entry);
            lay(stream, reachedBy(plan.links(), entry));
        } else {
            lay(stream, entry);
        }
    }

    /** Returns an entry with only the ways out that are on its ingress switch or at the end of some links. */
    private ForwardingEntry reachedBy(List<Link> links, ForwardingEntry entry) {
        Set<String> devices =
                links.stream().map(link -> link.to().device()).collect(Collectors.toCollection(HashSet::new));
        String iif = entry.iif();
        Edge ingress = iif == null ? null : edges.named(iif);
        if (ingress != null) {
            devices.add(ingress.port().device());
        }
        UnaryOperator<List<String>> reached = names -> names.stream()
                .filter(name -> {
                    Edge edge = edges.named(name);
                    return edge != null && devices.contains(edge.port().device());
                })
                .collect(Collectors.toList());
        return ForwardingEntry.of(
                entry.tree(),
                iif,
                reached.apply(entry.routed()),
                reached.apply(entry.bridged()),
                entry.copyToRouter(),
                entry.dropOn());
    }

    /** Offers the room that has come free to the streams that wait for it. */
    public void serveWaiting() {
        postponed.forEach(this::lay);
        postponed.clear();
        while (roomMayHaveCome) {
            roomMayHaveCome = false;
            List.copyOf(waiting).forEach(this::layAgain);
        }
    }

    public @Nullable Tree treeOf(SourceGroup stream) {
        StreamsOnTree onTree = byStream.get(stream);
        return onTree == null ? null : onTree.tree;
    }

    public Paths paths() {
        return inputs.paths;
    }

    public BandwidthBookings bookings() {
        return bookings;
    }

    private TreeBuilder.PlanningInputs survey() {
        return new TreeBuilder.PlanningInputs(new Paths(topology, edges), edges, bookings, policy.protectLinks());
    }

    /** Where a port has shrunk below its bookings, the oldest streams keep their place. */
    private void followCapacities() {
        if (!bookings.setCapacities(topology.speeds(), policy.capacities())) {
            return;
        }
        roomMayHaveCome = true;
        List<SourceGroup> youngestFirst = new ArrayList<>(booked);
        Collections.reverse(youngestFirst);
        Set<Port> overbooked = bookings.overbooked();
        Predicate<Port> stillOverbooked = port -> overbooked.contains(port) && !bookings.hasRoom(port, 0);
        for (SourceGroup stream : overbooked.isEmpty() ? List.<SourceGroup>of() : youngestFirst) {
            Tree tree = treeOf(stream);
            if (tree != null && tree.ports().stream().anyMatch(stillOverbooked)) {
                layAgain(stream);
            }
        }
    }

    private void replan(Collection<StreamsOnTree> concerned) {
        Set<SourceGroup> bookedOnes = new HashSet<>();
        for (StreamsOnTree onTree : List.copyOf(concerned)) {
            Tree old = onTree.tree;
            if (old.rate() > 0) {
                bookedOnes.addAll(onTree.streams);
                continue;
            }
            Tree tree = TreeBuilder.build(inputs, old.entry(), 0, old.plan().links(), old.exits());
            if (!tree.equals(old)) {
                List.copyOf(onTree.streams).forEach(stream -> assign(stream, tree));
            }
        }
        if (!bookedOnes.isEmpty()) {
            // Running streams must find their way before a waiting one takes their room.
            List<SourceGroup> oldestFirst =
                    booked.stream().filter(bookedOnes::contains).collect(Collectors.toList());
            oldestFirst.stream().filter(this::runs).forEach(this::layAgain);
        }
        roomMayHaveCome = true;
    }

    private boolean runs(SourceGroup stream) {
        Tree tree = treeOf(stream);
        return tree != null && (!waiting.contains(stream) || !tree.exits().isEmpty());
    }

    private void layAgain(SourceGroup stream) {
        Tree tree = treeOf(stream);
        if (tree != null) {
            lay(stream, tree.entry());
        }
    }

    private void lay(SourceGroup stream, ForwardingEntry entry) {
        Tree old = release(stream);
        Plan earlier = old != null ? old.plan() : inherited.remove(stream);
        long rate = policy.rateOf(stream);

        Tree tree = earlier == null && rate == 0
                ? inputs.firstTree(entry)
                : TreeBuilder.build(
                        inputs,
                        entry,
                        rate,
                        earlier == null ? List.of() : earlier.links(),
                        old == null ? Set.of() : old.exits());
        if (rate > 0) {
            bookings.book(tree.ports(), rate);
        }
        if (!tree.equals(old)) {
            assign(stream, tree);
        }
    }

    /** Gives back what a stream has booked, and returns its tree. */
    private @Nullable Tree release(SourceGroup stream) {
        Tree tree = treeOf(stream);
        if (tree != null && tree.rate() > 0) {
            bookings.book(tree.ports(), -tree.rate());
        }
        return tree;
    }

    private void assign(SourceGroup stream, @Nullable Tree tree) {
        StreamsOnTree old = byStream.remove(stream);
        if (old != null && old.streams.remove(stream) && old.streams.isEmpty()) {
            trees.remove(old.tree);
            old.tree
                    .linksNeeded()
                    .forEach(link -> needing.computeIfPresent(
                            link, (same, all) -> all.remove(old) && all.isEmpty() ? null : all));
        }
        StreamsOnTree onTree = tree == null ? null : trees.computeIfAbsent(tree, this::plant);
        if (onTree != null) {
            onTree.streams.add(stream);
            byStream.put(stream, onTree);
        }
        include(booked, stream, tree != null && tree.rate() > 0);
        include(waiting, stream, tree != null && !tree.refused().isEmpty());
        if (old != null && old.tree.rate() > 0 && !waiting.isEmpty()) {
            roomMayHaveCome |= tree == null || tree.rate() < old.tree.rate() || givesUpAPort(old.tree, tree);
        }
        listener.accept(stream, onTree == null ? null : onTree.tree);
    }

    private static boolean givesUpAPort(Tree before, Tree after) {
        List<Port> givenUp = before.ports();
        after.ports().forEach(givenUp::remove);
        return !givenUp.isEmpty();
    }

    private StreamsOnTree plant(Tree tree) {
        StreamsOnTree onTree = new StreamsOnTree(tree);
        tree.linksNeeded()
                .forEach(link -> needing.computeIfAbsent(link, unused -> new LinkedHashSet<>())
                        .add(onTree));
        return onTree;
    }

    private static void include(Set<SourceGroup> set, SourceGroup stream, boolean member) {
        if (member) {
            set.add(stream);
        } else {
            set.remove(stream);
        }
    }
}
