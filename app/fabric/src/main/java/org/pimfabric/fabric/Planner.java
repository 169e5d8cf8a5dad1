package org.pimfabric.fabric;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.edge.StandingRules;
import org.pimfabric.fabric.rollout.Step;
import org.pimfabric.fabric.rollout.Tunnels;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.Hop;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.fabric.tree.Tree;
import org.pimfabric.fabric.tree.TreePolicy;
import org.pimfabric.fabric.tree.TreeTable;
import org.pimfabric.fabric.tree.TreeView;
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
        Tree tree;

        List<Hop> written = List.of();

        /** Whether it is in the queue, or waits for the switches and will return to the queue. */
        boolean moving;

        /** The step that waits for the switches to settle, unless the tree has changed since. */
        @Nullable
        Step due;

        boolean settled = true;
        int awaited;

        Stream(SourceGroup id) {
            this.id = id;
        }
    }

    private final Switches switches;
    private final Map<SourceGroup, Stream> streams = new HashMap<>();
    private final TreeTable trees = new TreeTable(this::assign);
    private final Tunnels tunnels;
    private final Deque<Stream> queue = new ArrayDeque<>();
    private final Set<Edge> listening = new HashSet<>();

    private Edges edges = Edges.NONE;
    private PuntRates rates = PuntRates.DEFAULT;
    private Topology topology = Topology.EMPTY;
    private TreePolicy policy = TreePolicy.DEFAULT;
    private Map<Flow.Key, Flow> standing = Map.of();
    private boolean standingOutdated;
    private int standingWrites;
    private int movingStreams;

    private BiConsumer<SourceGroup, @Nullable Plan> planListener = (stream, plan) -> {};

    public Planner(Switches switches) {
        this.switches = switches;
        this.tunnels = new Tunnels(switches);
    }

    public void configure(List<Edge> newEdges, PuntRates newRates) {
        if (!newEdges.equals(edges.all()) || !newRates.equals(rates)) {
            edges = new Edges(newEdges);
            rates = newRates;
            standingOutdated = true;
            trees.setEdges(edges);
        }
    }

    public void setPolicy(TreePolicy changed) {
        if (!changed.equals(policy)) {
            policy = changed;
            trees.setPolicy(changed);
        }
    }

    public void topologyChanged(Topology changed) {
        if (!changed.equals(topology)) {
            standingOutdated |= !changed.switches().equals(topology.switches())
                    || !changed.oneTable().equals(topology.oneTable());
            topology = changed;
            trees.setTopology(changed);
        }
    }

    /**
     * Finds new detours for those that lost links have broken. It is apart from {@link #topologyChanged} so that the
     * switches first repair the streams that are down, and so that a link which comes back costs the others nothing.
     */
    public void renewDetours() {
        trees.renewDetours();
    }

    /** Replaces a stream's entry; null removes it. */
    public void forward(SourceGroup id, @Nullable ForwardingEntry entry) {
        trees.forward(id, entry);
    }

    /**
     * Tells of the trees that the switches still hold from an earlier run. A stream that gets an entry again keeps its
     * paths, so that any mixture of its old and new rules delivers each packet once.
     */
    public void inherit(Map<SourceGroup, Plan> plans) {
        trees.inherit(plans);
    }

    /** Sets who hears of each stream's new plan; null means that it has none any more. */
    public void onPlanChange(BiConsumer<SourceGroup, @Nullable Plan> listener) {
        planListener = listener;
    }

    /** Whether a stream has an entry, or rules that are still to go. */
    public boolean has(SourceGroup id) {
        return streams.containsKey(id);
    }

    /** Whether every stream's rules have been confirmed or refused. */
    public boolean isIdle() {
        return movingStreams == 0;
    }

    private void assign(SourceGroup id, @Nullable Tree tree) {
        Stream stream = streams.computeIfAbsent(id, Stream::new);
        stream.tree = tree;
        stream.due = null;
        planListener.accept(id, tree == null ? null : tree.plan());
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
            rewriteCopies();
        }
        trees.serveWaiting();
        while (!queue.isEmpty()) {
            advance(queue.remove());
        }
    }

    private void writeStandingRules() {
        Map<Flow.Key, Flow> old = standing;
        standing = StandingRules.of(topology, edges.all(), rates);
        List<Flow> install = new ArrayList<>(standing.values());
        install.removeIf(flow -> flow.equals(old.get(flow.key())));
        List<Flow.Key> remove = new ArrayList<>(old.keySet());
        remove.removeIf(standing::containsKey);
        Set<Edge> served = new HashSet<>(edges.all());
        served.removeIf(edge -> !trees.paths().has(edge.port().device()));
        listening.retainAll(served);
        standingWrites++;
        switches.write(install, remove, () -> {
            standingWrites--;
            if (standingWrites == 0) {
                edges.all().stream()
                        .filter(edge -> !standingOutdated
                                && trees.paths().has(edge.port().device()))
                        .forEach(listening::add);
            }
        });
    }

    /** How a stream's flow makes the router's copy depends on its switch's tables, and on the rates. */
    private void rewriteCopies() {
        List<Flow> flows = new ArrayList<>();
        for (Stream stream : streams.values()) {
            stream.written.stream().filter(Hop::copies).forEach(hop -> flows.add(flowOf(hop, stream.id)));
        }
        switches.write(flows, List.of(), () -> {});
    }

    private Flow flowOf(Hop hop, SourceGroup stream) {
        Flow flow = hop.flowFor(stream);
        return hop.copies() && topology.oneTable().contains(hop.in().device())
                ? flow.puntingItself(rates.meter(hop.yields() ? Budget.MISS : Budget.COPY, hop.in()))
                : flow;
    }

    private void advance(Stream stream) {
        Tree tree = stream.tree;
        List<Hop> wanted = tree == null ? List.of() : tree.hops();
        Step step = stream.due != null ? stream.due : Step.next(stream.written, wanted, trees.paths()::canMark);
        stream.due = null;
        if (step == null) {
            stream.moving = false;
            movingStreams--;
            stream.written = wanted;
            if (tree == null) {
                streams.remove(stream.id);
            }
        } else if (step.needsSettling() && !stream.settled) {
            stream.settled = true;
            stream.due = step;
            switches.settle(() -> queue.add(stream));
        } else {
            write(stream, step);
        }
    }

    private void write(Stream stream, Step step) {
        List<Flow> install = new ArrayList<>();
        step.install().forEach(hop -> install.add(flowOf(hop, stream.id)));
        List<Flow.Key> remove = new ArrayList<>();
        step.remove().forEach(hop -> remove.add(hop.keyFor(stream.id)));
        List<Hop> displaced = step.displaced(stream.written);
        stream.written = new ArrayList<>(stream.written);
        stream.written.removeIf(hop -> hop.placeIn(displaced) != null);
        stream.written.addAll(step.install());
        stream.settled = false;
        // Nothing leads to the hops that are the first to use a detour, so it can go in beside them.
        stream.awaited = 2;
        Runnable confirmed = () -> {
            if (--stream.awaited == 0) {
                tunnels.release(displaced);
                queue.add(stream);
            }
        };
        tunnels.acquire(step.install(), confirmed);
        switches.write(install, remove, confirmed);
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
        Tree tree = trees.treeOf(id);
        if (tree == null) {
            return null;
        }
        List<TreeView.Rule> rules = new ArrayList<>();
        List<TreeView.Rule> drops = new ArrayList<>();
        tree.mainHops().forEach(hop -> {
            String ingress = hop.ingress();
            boolean onTree = ingress == null || ingress.equals(tree.entry().iif());
            (onTree ? rules : drops).add(TreeView.Rule.of(hop, switches.status(flowOf(hop, id))));
        });
        return TreeView.of(id, tree, rules, drops, trees.bookings(), trees.paths());
    }

    /** Returns what is booked out of each port that has a booking or a known capacity. */
    public List<PortLoad> loads() {
        return trees.bookings().loads();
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
                        .anyMatch(hop -> hop.copies()
                                && !hop.yields()
                                && arrival.interfaceName().equals(hop.ingress()));
    }
}
