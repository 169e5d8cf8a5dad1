package org.pimfabric.fabric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/**
 * Keeps the switches' rules a function of the router's entries, the edges and the topology. It belongs to one thread.
 * Nothing is written until {@link #flush}, which must follow each batch of calls and of {@link Switches} callbacks.
 */
public final class Planner {
    /** Each stream moves toward its tree at its own pace, one {@link Step} at a time. */
    private static final class Stream {
        final SourceGroup id;

        @Nullable
        Riders riders;

        List<Hop> written = List.of();

        /** Whether it is in the queue, or waits for the switches and will return to the queue. */
        boolean moving;

        boolean settled = true;

        Stream(SourceGroup id) {
            this.id = id;
        }
    }

    /** The streams that have the same tree. A change of topology is judged once for all of them. */
    private static final class Riders {
        final Tree tree;
        final Set<Stream> streams = new LinkedHashSet<>();

        Riders(Tree tree) {
            this.tree = tree;
        }
    }

    private final Switches switches;
    private final Map<SourceGroup, Stream> streams = new HashMap<>();
    private final Map<Tree, Riders> trees = new LinkedHashMap<>();
    private final Deque<Stream> queue = new ArrayDeque<>();
    private final Set<Edge> listening = new HashSet<>();

    private Edges edges = Edges.NONE;
    private PuntRates rates = PuntRates.DEFAULT;
    private Topology topology = Topology.EMPTY;
    private Paths paths = new Paths(topology, edges);
    private Map<Flow.Key, Flow> standing = Map.of();
    private boolean standingOutdated;
    private int standingWrites;
    private int movingStreams;
    private Map<SourceGroup, Plan> inherited = new HashMap<>();
    private BiConsumer<SourceGroup, @Nullable Plan> planListener = (stream, plan) -> {};

    public Planner(Switches switches) {
        this.switches = switches;
    }

    public void configure(List<Edge> newEdges, PuntRates newRates) {
        if (!newEdges.equals(edges.all()) || !newRates.equals(rates)) {
            edges = new Edges(newEdges);
            rates = newRates;
            standingOutdated = true;
            replan();
        }
    }

    public void topologyChanged(Topology changed) {
        if (!changed.equals(topology)) {
            standingOutdated |= !changed.switches().equals(topology.switches());
            topology = changed;
            replan();
        }
    }

    /** Replaces a stream's entry; null removes it. */
    public void forward(SourceGroup id, @Nullable ForwardingEntry entry) {
        Stream stream = streams.computeIfAbsent(id, Stream::new);
        Riders riders = stream.riders;
        Plan earlier = riders == null ? inherited.remove(id) : riders.tree.plan();
        List<Link> links = earlier == null ? List.of() : earlier.links();
        assign(stream, entry == null ? null : TreeBuilder.build(paths, edges, entry, links));
    }

    /**
     * Tells of the trees that the switches still hold from an earlier run. A stream that gets an entry again keeps its
     * paths, so that any mixture of its old and new rules delivers each packet once.
     */
    public void inherit(Map<SourceGroup, Plan> plans) {
        inherited = new HashMap<>(plans);
    }

    /** Sets who hears of each stream's new plan; null means that it has none any more. */
    public void onPlanChange(BiConsumer<SourceGroup, @Nullable Plan> listener) {
        planListener = listener;
    }

    /** Whether every stream's rules have been confirmed or refused. */
    public boolean isIdle() {
        return movingStreams == 0;
    }

    private void replan() {
        paths = new Paths(topology, edges);
        for (Riders riders : List.copyOf(trees.values())) {
            Tree tree = TreeBuilder.build(
                    paths, edges, riders.tree.entry(), riders.tree.plan().links());
            if (!tree.equals(riders.tree)) {
                List.copyOf(riders.streams).forEach(stream -> assign(stream, tree));
            }
        }
    }

    private void assign(Stream stream, @Nullable Tree tree) {
        Riders old = stream.riders;
        if (old != null && old.streams.remove(stream) && old.streams.isEmpty()) {
            trees.remove(old.tree);
        }
        Riders riders = tree == null ? null : trees.computeIfAbsent(tree, Riders::new);
        if (riders != null) {
            riders.streams.add(stream);
        }
        stream.riders = riders;
        planListener.accept(stream.id, riders == null ? null : riders.tree.plan());
        if (!stream.moving) {
            movingStreams++;
            stream.moving = true;
            queue.add(stream);
        }
    }

    /** Writes every change whose turn has come. */
    public void flush() {
        if (standingOutdated) {
            standingOutdated = false;
            writeStandingRules();
        }
        while (!queue.isEmpty()) {
            advance(queue.remove());
        }
    }

    private void writeStandingRules() {
        Map<Flow.Key, Flow> old = standing;
        standing = StandingRules.of(topology.switches(), edges.all(), rates);
        List<Flow> install = new ArrayList<>(standing.values());
        install.removeIf(flow -> flow.equals(old.get(flow.key())));
        List<Flow.Key> remove = new ArrayList<>(old.keySet());
        remove.removeIf(standing::containsKey);
        Set<Edge> served = new HashSet<>(edges.all());
        served.removeIf(edge -> !paths.has(edge.port().device()));
        listening.retainAll(served);
        standingWrites++;
        switches.write(install, remove, () -> {
            standingWrites--;
            if (standingWrites == 0) {
                edges.all().stream()
                        .filter(edge ->
                                !standingOutdated && paths.has(edge.port().device()))
                        .forEach(listening::add);
            }
        });
    }

    private void advance(Stream stream) {
        Riders riders = stream.riders;
        List<Hop> wanted = riders == null ? List.of() : riders.tree.hops();
        Step step = Step.next(stream.written, wanted);
        if (step == null) {
            stream.moving = false;
            movingStreams--;
            stream.written = wanted;
            if (riders == null) {
                streams.remove(stream.id);
            }
        } else if (step.opensRoot() && !stream.settled) {
            stream.settled = true;
            switches.settle(() -> queue.add(stream));
        } else {
            write(stream, step);
        }
    }

    private void write(Stream stream, Step step) {
        List<Flow> install = new ArrayList<>();
        step.install().forEach(hop -> install.add(hop.flowFor(stream.id)));
        List<Flow.Key> remove = new ArrayList<>();
        step.remove().forEach(hop -> remove.add(hop.keyFor(stream.id)));
        stream.written = step.appliedTo(stream.written);
        stream.settled = false;
        switches.write(install, remove, () -> queue.add(stream));
    }

    /** Whether an edge's punts are in. An interface that came up earlier would miss the answers to its first Hello. */
    public boolean listensOn(Edge edge) {
        return listening.contains(edge);
    }

    public Edges edges() {
        return edges;
    }

    public Topology topology() {
        return topology;
    }

    /** Returns null for a stream that has no entry. */
    public @Nullable TreeView tree(SourceGroup id) {
        Stream stream = streams.get(id);
        Riders riders = stream == null ? null : stream.riders;
        if (riders == null) {
            return null;
        }
        List<TreeView.Rule> rules = new ArrayList<>();
        List<TreeView.Rule> drops = new ArrayList<>();
        for (Hop hop : riders.tree.hops()) {
            String ingress = hop.ingress();
            boolean onTree =
                    ingress == null || ingress.equals(riders.tree.entry().iif());
            (onTree ? rules : drops).add(TreeView.Rule.of(hop, switches.status(hop.flowFor(id))));
        }
        return TreeView.of(id, riders.tree, rules, drops);
    }

    /**
     * Guesses whether the switches have forwarded a packet that one of them sent up. Only for a switch whose packet-ins
     * do not tell which rule sent them: while a rule is on its way, the guess can be wrong.
     */
    public boolean probablyForwarded(Arrival arrival) {
        SourceGroup id = arrival.stream();
        Stream stream = id == null ? null : streams.get(id);
        return stream != null
                && stream.written.stream()
                        .anyMatch(hop -> hop.copies() && arrival.interfaceName().equals(hop.ingress()));
    }
}
