package org.pimfabric.fabric;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rollout.BranchRules;
import org.pimfabric.fabric.rollout.Entrances;
import org.pimfabric.fabric.rollout.StandingRollout;
import org.pimfabric.fabric.rollout.StreamRollout;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.SharedRules;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.Hop;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.fabric.tree.RoomView;
import org.pimfabric.fabric.tree.Tree;
import org.pimfabric.fabric.tree.TreePolicy;
import org.pimfabric.fabric.tree.TreeTable;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.fabric.trunk.Trunk;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/**
 * Keeps the switches' rules a function of the router's entries, the edges and the topology. It belongs to one thread.
 * {@link #flush} must follow each batch of calls and of {@link Switches} callbacks.
 */
public final class Planner {
    private final Switches switches;
    private final TreeTable trees;
    private final Entrances entrances;
    private final StreamRollout streams;
    private final StandingRollout standing;
    private Edges edges = Edges.NONE;
    private PuntRates rates = PuntRates.DEFAULT;
    private Topology topology = Topology.EMPTY;
    private TreePolicy policy = TreePolicy.DEFAULT;
    private boolean passesOtherTraffic;
    private boolean standingOutdated;
    private boolean copiesOutdated;
    private BiConsumer<SourceGroup, @Nullable Plan> planListener = (stream, plan) -> {};

    public Planner(Switches switches) {
        this.switches = switches;
        SharedRules shared = new SharedRules(switches);
        BranchRules branches = new BranchRules(shared);
        entrances = new Entrances(shared, branches);
        standing = new StandingRollout(shared, branches);
        trees = new TreeTable(new Changes(), shared);
        streams = new StreamRollout(switches, entrances, trees::trunkOf, this::flowOf);
    }

    private final class Changes implements TreeTable.Listener {
        @Override
        public void treeChanged(SourceGroup stream, @Nullable Tree tree) {
            planListener.accept(stream, tree == null ? null : tree.plan());
            streams.setTree(stream, tree);
        }

        @Override
        public void trunkMoved(long id, Trunk trunk) {
            entrances.trunkMoved(id, trunk);
        }
    }

    public void configure(List<Edge> newEdges, PuntRates newRates) {
        if (!newEdges.equals(edges.all()) || !newRates.equals(rates)) {
            copiesOutdated |= !newRates.equals(rates);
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

    /** Sets whether what no rule matches goes to each switch's own forwarding. */
    public void passOtherTraffic(boolean wanted) {
        standingOutdated |= wanted != passesOtherTraffic;
        passesOtherTraffic = wanted;
    }

    /** Sets how many rules the streams may have of their own, in all the switches together. */
    public void setMaxFlows(int most) {
        trees.setMaxFlows(most);
    }

    public void topologyChanged(Topology changed) {
        if (!changed.equals(topology)) {
            copiesOutdated |= !changed.abilities().equals(topology.abilities());
            standingOutdated |= copiesOutdated || !changed.switches().equals(topology.switches());
            topology = changed;
            trees.setTopology(changed);
            standingOutdated |= standing.lacksRulesFor(trees.paths());
        }
    }

    /**
     * Finds new backups for those that lost links have broken. It is apart from {@link #topologyChanged} so that the
     * switches first repair the streams that are down, and so that a link which comes back costs the others nothing.
     */
    public void renewBackups() {
        trees.renewBackups();
    }

    /** Replaces a stream's entry; null removes it. */
    public void forward(SourceGroup id, @Nullable ForwardingEntry entry) {
        if (trees.isInherited(id)) {
            streams.inherit(id);
        }
        trees.forward(id, entry);
    }

    /** Says that a stream's packets are arriving, so that its rules do not wait behind a bulk change. */
    public void hurry(SourceGroup id) {
        streams.hurry(id);
    }

    /**
     * Tells of the trees that the switches still hold from an earlier leader. A stream that gets an entry again keeps
     * its paths, and its root is written only when all else is in.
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
        return streams.has(id);
    }

    /** Whether all that is left to do waits for a switch that refuses a rule or is unreachable. */
    public boolean isIdle() {
        return streams.isIdle() && entrances.isIdle() && standing.isIdle();
    }

    /** Whether some stream still runs on an earlier leader's rules. */
    public boolean dependsOnInheritedRules() {
        return streams.dependsOnInheritedRules();
    }

    /** Says that the earlier leader's rules are being removed, whether or not a stream still runs on them. */
    public void abandonInheritedRules() {
        entrances.resumeRemovals();
    }

    /** Writes every change whose turn has come. */
    public void flush() {
        if (standingOutdated) {
            standingOutdated = false;
            standing.write(trees.paths(), edges, rates, passesOtherTraffic);
        }
        if (copiesOutdated) {
            copiesOutdated = false;
            rewriteCopies();
        }
        trees.finishBatch();
        streams.flush();
    }

    /** How a stream's flow makes the router's copy depends on its switch's tables, and on the rates. */
    private void rewriteCopies() {
        List<Flow> flows = new ArrayList<>();
        streams.forEachWrittenHop((hop, stream) -> {
            if (hop.copies()) {
                flows.add(flowOf(hop, stream));
            }
        });
        switches.write(flows, List.of(), Switches.Urgency.BULK, () -> {});
    }

    private Flow flowOf(Hop hop, SourceGroup stream) {
        Flow flow = hop.flowFor(stream);
        Abilities abilities = topology.abilitiesOf(hop.device());
        // RFC 1112 6.4, whatever the sender has framed it to. A trunk's last switch does this by itself.
        if (hop.ingress() != null
                && !flow.buckets().isEmpty()
                && !abilities.isOfdpa()
                && abilities.has(Ability.MAC_REWRITE)) {
            flow = flow.restoring(Mac.forGroup(stream.group()));
        }
        if (!hop.copies() || abilities.labels()) {
            return flow;
        }
        Port in =
                Port.of(hop.device(), Objects.requireNonNull(flow.key().match().inPort()));
        return flow.puntingItself(rates.meter(hop.yields() ? Budget.MISS : Budget.COPY, in));
    }

    /** Whether an edge's punts are in. An interface that came up earlier would miss the answers to its first Hello. */
    public boolean listensOn(Edge edge) {
        return standing.listensOn(edge);
    }

    /** Returns why an edge can hear nothing, if that is because its switch has refused a punt. */
    public @Nullable String refusalFor(Edge edge) {
        return standing.refusalFor(edge);
    }

    public RoomView room() {
        return trees.room();
    }

    /** How many streams wait for room in a switch's flow or group table. */
    public int waitingFor(String device) {
        return trees.waitingFor(device);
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
        return tree == null ? null : TreeView.of(id, tree, trees, hop -> flowOf(hop, id), switches);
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
        return id != null
                && streams.writtenHops(id).stream()
                        .anyMatch(hop -> hop.copies()
                                && !hop.yields()
                                && arrival.interfaceName().equals(hop.ingress()));
    }
}
