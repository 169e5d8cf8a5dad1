package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.fabric.trunk.Trunk;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.ForwardingEntry;

/**
 * Lays one entry over the switches. A stream goes on a shared trunk if it can. One that is booked, or that might have to
 * cross a switch without labels, gets links of its own: it keeps the paths that are still shortest, and if it is booked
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

    private TreeBuilder(PlanningInputs inputs, Demand demand, Edge ingress) {
        this.inputs = inputs;
        this.demand = demand;
        this.ingress = ingress;
        entry = demand.entry();
        root = ingress.port().device();
    }

    /**
     * Builds a tree, and books nothing.
     *
     * @param old the stream's last tree, whose booking has been given back
     * @param inherited the links that an earlier leader had given a stream that has no tree yet
     */
    static Tree build(
            PlanningInputs inputs, TrunkTable trunks, Demand demand, @Nullable Tree old, List<Link> inherited) {
        String iif = demand.entry().iif();
        Edge ingress = iif == null ? null : inputs.edges.named(iif);
        if (ingress == null || !inputs.paths.has(ingress.port().device())) {
            return Tree.of(demand, drops(inputs, demand.entry()), List.of(), List.of(), Map.of());
        }
        TreeBuilder builder = new TreeBuilder(inputs, demand, ingress);
        Set<String> served = old == null ? Set.of() : old.exits();
        builder.addExits(served);
        Long oldTrunk = old == null ? null : old.trunkId();
        if (demand.rate() == 0 && inputs.paths.topology().oneTable().isEmpty()) {
            Set<String> leaves = builder.leaves();
            Long trunk = leaves.isEmpty() ? null : trunks.shared(inputs, demand, builder.root, leaves, oldTrunk);
            return builder.tree(builder.labelledHops(trunk), List.of(), List.of());
        }
        Trunk earlier = oldTrunk == null ? null : trunks.get(oldTrunk);
        List<Link> earlierLinks = earlier != null ? earlier.links() : old != null ? old.ownLinks() : inherited;
        return builder.overOwnLinks(builder.chooseLinks(earlierLinks, served), trunks, earlier);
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
    private void addExits(Set<String> served) {
        Set<String> oifs = new TreeSet<>(entry.routed());
        oifs.addAll(entry.bridged());
        oifs.stream().filter(served::contains).forEach(this::addExit);
        oifs.stream().filter(oif -> !served.contains(oif)).forEach(this::addExit);
        exitsBySwitch.values().forEach(exits -> exits.sort(Comparator.comparing(Edge::name)));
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
            if (!inputs.bookings.hasRoom(exit.port(), copies * demand.rate())) {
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

    private LinkChoice chooseLinks(List<Link> earlier, Set<String> served) {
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
        boolean labels = inputs.paths.canLabel(root)
                && links.stream()
                        .allMatch(link -> inputs.paths.canLabel(link.to().device()));
        // An unreachable switch that carries the stream without labels has no rule for them.
        if (links.isEmpty() || !labels || (choice.holdsAny() && earlier == null)) {
            return tree(unlabelledHops(choice), links, Set.of());
        }
        Trunk trunk = TrunkBuilder.build(inputs, demand, choice, leaves(), earlier);
        return tree(labelledHops(trunks.fixed(trunk)), links, trunk.detourLinks());
    }

    private Tree tree(List<Hop> hops, List<Link> links, Collection<Link> detours) {
        List<Port> booked = new ArrayList<>();
        if (demand.rate() > 0) {
            links.forEach(link -> booked.add(link.from()));
            detours.forEach(link -> booked.add(link.from()));
            exitsBySwitch.values().forEach(exits -> exits.forEach(exit -> booked.add(exit.port())));
        }
        hops.addAll(drops(inputs, entry));
        return Tree.of(demand, hops, links, booked, refused);
    }

    private List<Hop> labelledHops(@Nullable Long trunkId) {
        List<Hop> hops = new ArrayList<>(List.of(rootHop(List.of(), trunkId)));
        leaves().forEach(leaf -> hops.add(hopAt(leaf, null, List.of()).build()));
        return hops;
    }

    private List<Hop> unlabelledHops(LinkChoice choice) {
        List<Hop> hops = new ArrayList<>(List.of(rootHop(choice.leaving(root), null)));
        for (Link link : choice.links()) {
            String device = link.to().device();
            hops.add(hopAt(device, link.to().number(), choice.leaving(device)).build());
        }
        return hops;
    }

    private Hop rootHop(List<Link> links, @Nullable Long trunkId) {
        boolean forwards = trunkId != null || !links.isEmpty() || !exitsOn(root).isEmpty();
        return hopAt(root, ingress.port().number(), links)
                .ingress(ingress.name())
                .entrance(trunkId == null ? null : Entrance.of(trunkId, entry.copyToRouter()))
                .policedTo(forwards ? demand.rate() : 0)
                .copies(entry.copyToRouter())
                .yields(entry.copyToRouter() && !entry.forwards())
                .build();
    }

    /** Buckets come in a fixed order, so that equal sets of them make equal groups. */
    private Hop.Builder hopAt(String device, @Nullable Long inPort, List<Link> links) {
        List<Bucket> buckets = new ArrayList<>();
        links.forEach(link -> buckets.add(Bucket.unchanged(link.from().number())));
        List<String> exits = new ArrayList<>();
        for (Edge exit : exitsOn(device)) {
            exits.add(exit.name());
            Mac routedFrom = entry.bridged().contains(exit.name()) ? null : exit.mac();
            buckets.add(Bucket.of(exit.port().number(), routedFrom, ingress.vlan(), exit.vlan()));
        }
        if (inPort != null) {
            buckets.replaceAll(bucket -> bucket.forPacketsFrom(inPort));
        }
        return Hop.builder(device, inPort, ingress.vlan())
                .exits(List.copyOf(exits))
                .buckets(List.copyOf(buckets));
    }
}
