package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.BandwidthBookings;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.SharedRules;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.fabric.trunk.Trunk;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** The tree that each stream should have, given the edges, the topology and the policy. It writes nothing. */
public final class TreeTable {
    public interface Listener {
        /** Null means that the stream has no tree any more. */
        void treeChanged(SourceGroup stream, @Nullable Tree tree);

        /** A trunk takes other links, with all the streams on it. */
        void trunkMoved(long id, Trunk trunk);
    }

    /** Unless they are booked, a change is judged once for all of them. */
    private static final class StreamsOnTree {
        final Tree tree;
        final Set<SourceGroup> streams = new LinkedHashSet<>();

        StreamsOnTree(Tree tree) {
            this.tree = tree;
        }
    }

    private final Listener listener;
    private final TrunkTable trunks;
    private final RuleRoom room;
    private final Map<SourceGroup, StreamsOnTree> byStream = new HashMap<>();
    private final Map<Tree, StreamsOnTree> trees = new LinkedHashMap<>();
    private final BandwidthBookings bookings = new BandwidthBookings();

    /** The booked streams, and those of them that wait for room, each the oldest first. */
    private final Set<SourceGroup> booked = new LinkedHashSet<>();

    private final Set<SourceGroup> waiting = new LinkedHashSet<>();
    private final Map<SourceGroup, ForwardingEntry> postponed = new LinkedHashMap<>();

    /** The trees of this batch's new streams. Joins come in bursts that all go the same way. */
    private final Map<Demand, Tree> newTrees = new HashMap<>();

    private boolean pathsMayHaveRoom;
    private Map<SourceGroup, Plan> inherited = new HashMap<>();
    private TreePolicy policy = TreePolicy.DEFAULT;
    private PlanningInputs inputs = new PlanningInputs(Topology.EMPTY, Edges.NONE, bookings);

    public TreeTable(Listener listener, SharedRules shared) {
        room = new RuleRoom(shared);
        this.listener = listener;
        trunks = new TrunkTable(listener::trunkMoved);
    }

    /** Sets how many rules the streams may have of their own, in all the switches together. */
    public void setMaxFlows(int most) {
        room.setMaxFlows(most);
    }

    public void setEdges(Edges changed) {
        survey(inputs.paths.topology(), changed);
        replanAll();
    }

    public void setPolicy(TreePolicy changed) {
        policy = changed;
        survey(inputs.paths.topology(), inputs.edges);
        for (StreamsOnTree onTree : List.copyOf(trees.values())) {
            List.copyOf(onTree.streams).stream()
                    .filter(stream ->
                            !Demand.of(stream, onTree.tree.entry(), policy).equals(onTree.tree.demand()))
                    .forEach(this::layAgain);
        }
        replan(tree -> tree.rate() > 0);
    }

    /**
     * Losing a link makes no other path longer or shorter, so it concerns only the trees that crossed it. Those whose
     * backups did wait for {@link #renewBackups}. Losing sight of a switch concerns no tree at all.
     */
    public void setTopology(Topology changed) {
        Topology old = inputs.paths.topology();
        if (!changed.abilities().equals(old.abilities())) {
            room.setSizes(changed.abilities());
            trees.values().forEach(onTree -> room.add(onTree.tree, onTree.streams.size()));
        }
        survey(changed, inputs.edges);
        boolean onlyLoses = old.soundLinks().containsAll(changed.soundLinks())
                && Set.copyOf(old.links()).containsAll(changed.links())
                && changed.switches().equals(old.switches())
                && changed.abilities().equals(old.abilities());
        if (!onlyLoses) {
            replanAll();
            return;
        }
        Set<Link> lost = new HashSet<>(old.links());
        lost.removeIf(link -> inputs.paths.has(link)
                && old.suspected().contains(link) == changed.suspected().contains(link));
        if (!lost.isEmpty()) {
            trunks.reroute(inputs, trunk -> trunk.usualLegs().stream().anyMatch(leg -> lost.contains(leg.link())));
            replan(tree -> tree.ownLinks().stream().anyMatch(lost::contains));
        }
        if (!changed.unreachable().containsAll(old.unreachable())) {
            trunks.rerouteProvisional(inputs);
            replan(tree -> true);
        }
    }

    public void renewBackups() {
        Predicate<Trunk> broken = trunk -> !trunk.detourLinks().stream().allMatch(inputs.paths::isSound);
        trunks.reroute(inputs, broken);
        replan(tree -> {
            Long id = tree.trunkId();
            return id != null && !tree.ownLinks().isEmpty() && broken.test(trunks.get(id));
        });
    }

    public void inherit(Map<SourceGroup, Plan> plans) {
        inherited = new HashMap<>(plans);
    }

    public boolean isInherited(SourceGroup stream) {
        return inherited.containsKey(stream);
    }

    public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
        postponed.remove(stream);
        Plan plan = inherited.get(stream);
        if (entry == null) {
            release(stream);
            inherited.remove(stream);
            assign(stream, null);
        } else if (plan != null && policy.bookingOf(stream) != null) {
            // What an earlier leader had refused must not take the room of what it served.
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
        Edge ingress = iif == null ? null : inputs.edges.named(iif);
        if (ingress != null) {
            devices.add(ingress.port().device());
        }
        UnaryOperator<List<String>> reached = names -> names.stream()
                .filter(name -> {
                    Edge edge = inputs.edges.named(name);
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

    /** Ends a batch of changes. The room that has come free is offered to the streams that wait for it. */
    public void finishBatch() {
        postponed.forEach(this::lay);
        postponed.clear();
        room.admitWaiting(this::layAgain);
        admitBooked();
        newTrees.clear();
        trunks.dropUnused();
    }

    /** Unless paths or capacities have changed, it stops as soon as the ports that turned streams away are full again. */
    private void admitBooked() {
        while (pathsMayHaveRoom || bookings.hasRoomThatWasRefused()) {
            boolean everyOne = pathsMayHaveRoom;
            pathsMayHaveRoom = false;
            List<SourceGroup> oldestFirst = List.copyOf(waiting);
            for (int i = 0; i < oldestFirst.size() && (everyOne || bookings.hasRoomThatWasRefused()); i++) {
                layAgain(oldestFirst.get(i));
            }
            bookings.forgetRefusalsWithRoom();
        }
    }

    public RoomView room() {
        return RoomView.of(room.flows(), room.maxFlows(), room.waitingAt(RuleRoom.Place.CONTROLLER));
    }

    /** How many streams wait for room in a switch's flow or group table. */
    public int waitingFor(String device) {
        return room.waitingAt(RuleRoom.Place.of(device, Shortfall.Cause.FLOW_TABLE_FULL))
                + room.waitingAt(RuleRoom.Place.of(device, Shortfall.Cause.GROUP_TABLE_FULL));
    }

    public @Nullable Tree treeOf(SourceGroup stream) {
        StreamsOnTree onTree = byStream.get(stream);
        return onTree == null ? null : onTree.tree;
    }

    /** Returns the trunk behind the entrance of a stream's present tree. */
    public Trunk trunkOf(Entrance entrance) {
        return trunks.get(entrance.trunkId());
    }

    public Paths paths() {
        return inputs.paths;
    }

    public BandwidthBookings bookings() {
        return bookings;
    }

    private void survey(Topology topology, Edges edges) {
        inputs = new PlanningInputs(topology, edges, bookings);
        newTrees.clear();
        followCapacities();
    }

    /** Where a port has shrunk below its bookings, the oldest streams keep their place. */
    private void followCapacities() {
        if (!bookings.setCapacities(inputs.paths.topology().speeds(), policy.capacities())) {
            return;
        }
        pathsMayHaveRoom = true;
        List<SourceGroup> youngestFirst = new ArrayList<>(booked);
        Collections.reverse(youngestFirst);
        Set<Port> overbooked = bookings.overbooked();
        Predicate<Port> stillOverbooked = port -> overbooked.contains(port) && !bookings.hasRoom(port, 0);
        for (SourceGroup stream : overbooked.isEmpty() ? List.<SourceGroup>of() : youngestFirst) {
            Tree tree = treeOf(stream);
            if (tree != null && tree.bookedPorts().stream().anyMatch(stillOverbooked)) {
                layAgain(stream);
            }
        }
    }

    private void replanAll() {
        trunks.reroute(inputs, trunk -> true);
        replan(tree -> true);
    }

    private void replan(Predicate<Tree> which) {
        Set<SourceGroup> bookedOnes = new HashSet<>();
        List<StreamsOnTree> concerned = trees.values().stream()
                .filter(onTree -> which.test(onTree.tree))
                .collect(Collectors.toList());
        for (StreamsOnTree onTree : concerned) {
            Tree old = onTree.tree;
            if (old.rate() > 0) {
                bookedOnes.addAll(onTree.streams);
                continue;
            }
            Tree tree = TreeBuilder.build(inputs, trunks, old.demand(), old, List.of(), Set.of());
            if (!tree.equals(old) && room.mayRunOut(tree, onTree.streams.size())) {
                List.copyOf(onTree.streams).forEach(this::layAgain);
            } else if (!tree.equals(old)) {
                List.copyOf(onTree.streams).forEach(stream -> assign(stream, tree));
            }
        }
        if (!bookedOnes.isEmpty()) {
            // Running streams must find their way before a waiting one takes their room.
            List<SourceGroup> oldestFirst =
                    booked.stream().filter(bookedOnes::contains).collect(Collectors.toList());
            oldestFirst.stream().filter(this::runs).forEach(this::layAgain);
        }
        pathsMayHaveRoom = true;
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
        Plan plan = inherited.remove(stream);
        Demand demand = Demand.of(stream, entry, policy);
        PlanningInputs network = plan == null ? inputs : inputs.asIfAllReachable();
        List<Link> links = plan == null ? List.of() : plan.links();
        Function<Set<String>, Tree> without =
                withheld -> TreeBuilder.build(network, trunks, demand, old, links, withheld);
        Tree whole = plan == null && old == null && demand.rate() == 0
                ? newTrees.computeIfAbsent(demand, first -> without.apply(Set.of()))
                : without.apply(Set.of());
        Tree tree = room.fit(whole, old, without);
        bookings.book(tree.bookedPorts(), tree.rate());
        if (!tree.equals(old)) {
            assign(stream, tree);
        }
    }

    /** Gives back what a stream has booked, and returns its tree. */
    private @Nullable Tree release(SourceGroup stream) {
        Tree tree = treeOf(stream);
        if (tree != null) {
            bookings.book(tree.bookedPorts(), -tree.rate());
        }
        return tree;
    }

    private void assign(SourceGroup stream, @Nullable Tree tree) {
        StreamsOnTree old = byStream.remove(stream);
        if (old != null) {
            room.add(old.tree, -1);
        }
        if (old != null && old.streams.remove(stream) && old.streams.isEmpty()) {
            trees.remove(old.tree);
            Optional.ofNullable(old.tree.trunkId()).ifPresent(trunks::release);
        }
        StreamsOnTree onTree = tree == null ? null : trees.computeIfAbsent(tree, this::plant);
        if (onTree != null) {
            room.add(onTree.tree, 1);
            onTree.streams.add(stream);
            byStream.put(stream, onTree);
        }
        include(booked, stream, tree != null && tree.rate() > 0);
        include(waiting, stream, tree != null && !tree.refused().isEmpty());
        room.treeChanged(stream, tree);
        listener.treeChanged(stream, onTree == null ? null : onTree.tree);
    }

    private StreamsOnTree plant(Tree tree) {
        Optional.ofNullable(tree.trunkId()).ifPresent(trunks::retain);
        return new StreamsOnTree(tree);
    }

    private static void include(Set<SourceGroup> set, SourceGroup stream, boolean member) {
        if (member) {
            set.add(stream);
        } else {
            set.remove(stream);
        }
    }
}
