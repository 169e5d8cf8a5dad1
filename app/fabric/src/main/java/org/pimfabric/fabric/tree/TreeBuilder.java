package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Rewrite;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.fabric.trunk.Trunk;
import org.pimfabric.router.forwarding.ForwardingEntry;

/**
 * Lays one entry over the switches. A stream goes on a shared trunk if it can. One that is booked, that might have to
 * cross a switch without labels, or that needs rewriting on its way, gets links of its own: it keeps the paths that are still shortest, and if it is booked
 * keeps a longer one rather than lose a receiver.
 */
final class TreeBuilder {
    private final PlanningInputs inputs;
    private final Demand demand;
    private final ForwardingEntry entry;
    private final Edge ingress;
    private final String root;
    private final Map<String, List<Edge>> exitsBySwitch = new TreeMap<>();
    private final Map<String, Port> refused = new HashMap<>();

    private final Set<String> served;
    private final HopBuilder hops;

    private TreeBuilder(PlanningInputs inputs, Demand demand, Edge ingress, Set<String> served) {
        this.served = served;
        this.inputs = inputs;
        this.demand = demand;
        this.ingress = ingress;
        entry = demand.entry();
        root = ingress.port().device();
        hops = new HopBuilder(inputs.paths, entry, ingress, exitsBySwitch, served);
    }

    /**
     * Builds a tree, and books nothing.
     *
     * @param old the stream's last tree, whose booking has been given back
     * @param inherited the links that an earlier leader had given a stream that has no tree yet
     * @param withheld the outgoing interfaces to leave out
     */
    static Tree build(
            PlanningInputs inputs,
            TrunkTable trunks,
            Demand demand,
            @Nullable Tree old,
            List<Link> inherited,
            Set<String> withheld) {
        String iif = demand.entry().iif();
        Edge ingress = iif == null ? null : inputs.edges.named(iif);
        if (ingress == null || !inputs.paths.has(ingress.port().device())) {
            return Tree.of(demand, drops(inputs, demand.entry()), List.of(), List.of(), Map.of(), List.of());
        }
        TreeBuilder builder = new TreeBuilder(inputs, demand, ingress, old == null ? Set.of() : old.exits());
        builder.addExits(withheld);
        Long oldTrunk = old == null ? null : old.trunkId();
        if (demand.rate() == 0 && inputs.paths.topology().everySwitchLabels()) {
            HopBuilder.Subtree ends = builder.hops.labelled();
            if (!builder.mayBeHelped(ends)) {
                Set<String> leaves = builder.leaves();
                Long trunk = leaves.isEmpty() ? null : trunks.shared(inputs, demand, builder.root, leaves, oldTrunk);
                return builder.tree(ends, trunk, List.of(), List.of());
            }
        }
        Trunk earlier = oldTrunk == null ? null : trunks.get(oldTrunk);
        List<Link> earlierLinks = earlier != null ? earlier.links() : old != null ? old.ownLinks() : inherited;
        return builder.overOwnLinks(builder.chooseLinks(earlierLinks), trunks, earlier);
    }

    private static List<Hop> drops(PlanningInputs inputs, ForwardingEntry entry) {
        List<Hop> drops = new ArrayList<>();
        for (String name : entry.dropOn()) {
            Edge edge = inputs.edges.named(name);
            if (edge != null
                    && !name.equals(entry.iif())
                    && inputs.paths.has(edge.port().device())) {
                drops.add(Hop.dropping(edge));
            }
        }
        return drops;
    }

    /** Those that are served already come first, so that a new one cannot take their room. */
    private void addExits(Set<String> withheld) {
        Set<String> oifs = new TreeSet<>(entry.routed());
        oifs.addAll(entry.bridged());
        oifs.removeAll(withheld);
        oifs.stream().filter(served::contains).forEach(this::addExit);
        oifs.stream().filter(oif -> !served.contains(oif)).forEach(this::addExit);
    }

    private void addExit(String name) {
        Edge exit = inputs.edges.named(name);
        if (exit == null || !inputs.paths.has(exit.port().device())) {
            return;
        }
        if (demand.rate() > 0) {
            // Each VLAN of a port gets a copy of its own.
            long copies = 1
                    + exitsOn(exit.port().device()).stream()
                            .filter(other -> other.port().equals(exit.port()))
                            .count();
            if (!inputs.bookings.admits(exit.port(), copies * demand.rate())) {
                refused.put(name, exit.port());
                return;
            }
        }
        exitsBySwitch
                .computeIfAbsent(exit.port().device(), unused -> new ArrayList<>())
                .add(exit);
    }

    private List<Edge> exitsOn(String device) {
        return exitsBySwitch.getOrDefault(device, List.of());
    }

    private Set<String> leaves() {
        Set<String> leaves = new TreeSet<>(exitsBySwitch.keySet());
        leaves.remove(root);
        return leaves;
    }

    private LinkChoice chooseLinks(List<Link> earlier) {
        LinkChoice shortest = LinkChoice.of(inputs, demand, root, leaves(), earlier, LinkChoice.Keep.SHORTEST);
        boolean losesAReceiver = leaves().stream()
                .filter(leaf -> shortest.fullPortToward(leaf) != null)
                .flatMap(leaf -> exitsOn(leaf).stream())
                .anyMatch(exit -> served.contains(exit.name()));
        return losesAReceiver ? LinkChoice.of(inputs, demand, root, leaves(), earlier, LinkChoice.Keep.ANY) : shortest;
    }

    private Tree overOwnLinks(LinkChoice choice, TrunkTable trunks, @Nullable Trunk earlier) {
        for (String leaf : leaves()) {
            Port full = choice.fullPortToward(leaf);
            if (full != null) {
                exitsOn(leaf).forEach(exit -> refused.put(exit.name(), full));
            }
        }
        exitsBySwitch.keySet().removeIf(device -> !choice.reaches(device));
        List<Link> links = choice.links();
        // An unreachable switch that carries the stream without labels has no rule for them.
        boolean labels = !links.isEmpty()
                && inputs.paths.canLabel(root)
                && links.stream()
                        .allMatch(link -> inputs.paths.canLabel(link.to().device()))
                && !(choice.holdsAny() && earlier == null);
        HopBuilder.Subtree ends = labels ? hops.labelled() : null;
        if (ends == null || isBetterWithoutLabels(ends, choice)) {
            return tree(hops.unlabelled(choice), null, links, Set.of());
        }
        Trunk trunk = TrunkBuilder.build(inputs, demand, choice, leaves(), earlier);
        return tree(ends, trunks.fixed(trunk), links, trunk.detourLinks());
    }

    /** Whether a switch at the end of a trunk cannot make a rewrite that another switch of the fabric can. */
    private boolean mayBeHelped(HopBuilder.Subtree ends) {
        return ends.shortfalls.stream()
                .map(Shortfall::device)
                .filter(device -> !device.equals(root))
                .distinct()
                .anyMatch(leaf -> Stream.of(Rewrite.values())
                        .filter(rewrite -> !inputs.paths.abilitiesOf(leaf).has(rewrite.inFlow))
                        .anyMatch(rewrite -> inputs.paths.topology().switches().stream()
                                .anyMatch(
                                        other -> inputs.paths.abilitiesOf(other).has(rewrite.inFlow))));
    }

    /** A trunk is shared, so it can rewrite nothing for one stream. */
    private boolean isBetterWithoutLabels(HopBuilder.Subtree ends, LinkChoice choice) {
        return !ends.shortfalls.isEmpty()
                && !choice.holdsAny()
                && !new HashSet<>(hops.unlabelled(choice).shortfalls).containsAll(ends.shortfalls);
    }

    private Tree tree(HopBuilder.Subtree laid, @Nullable Long trunkId, List<Link> links, Collection<Link> detours) {
        List<Port> booked = new ArrayList<>();
        if (demand.rate() > 0) {
            links.forEach(link -> booked.add(link.from()));
            detours.forEach(link -> booked.add(link.from()));
            exitsBySwitch.values().forEach(exits -> exits.forEach(exit -> booked.add(exit.port())));
        }
        booked.sort(null);
        boolean forwards = trunkId != null || !links.isEmpty() || !exitsOn(root).isEmpty();
        List<Hop> all = new ArrayList<>();
        all.add(laid.hopAt(root)
                .ingress(ingress.name())
                .entrance(trunkId == null ? null : Entrance.of(trunkId, entry.copyToRouter()))
                .policedTo(forwards ? demand.rate() : 0)
                .copies(entry.copyToRouter())
                .yields(entry.copyToRouter() && !entry.forwards())
                .build());
        (trunkId != null
                        ? leaves().stream()
                        : links.stream().map(link -> link.to().device()))
                .forEach(device -> all.add(laid.hopAt(device).build()));
        all.addAll(drops(inputs, entry));
        return Tree.of(demand, all, links, booked, refused, laid.shortfalls);
    }
}
