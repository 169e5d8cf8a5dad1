package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.BandwidthBookings;
import org.pimfabric.fabric.bandwidth.PathsWithRoom;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.protection.Detour;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.router.forwarding.ForwardingEntry;

/**
 * Lays one entry over the switches. Every exit is on a shortest path from the root. One whose earlier path is still a
 * shortest keeps it; the others, nearest first, join the tree by as few new links as can be. A booked stream takes only
 * ports that have room for it, and keeps a longer path rather than lose an exit.
 */
final class TreeBuilder {
    /** What every tree is built on. */
    static final class PlanningInputs {
        final Paths paths;
        final Edges edges;
        final BandwidthBookings bookings;
        final boolean protectLinks;
        private @Nullable Tree lastFirstTree;

        PlanningInputs(Paths paths, Edges edges, BandwidthBookings bookings, boolean protectLinks) {
            this.paths = paths;
            this.edges = edges;
            this.bookings = bookings;
            this.protectLinks = protectLinks;
        }

        /** Returns the tree of a new stream that is not booked. Joins come in bursts that all go the same way. */
        Tree firstTree(ForwardingEntry entry) {
            if (lastFirstTree == null || !lastFirstTree.entry().equals(entry)) {
                lastFirstTree = build(this, entry, 0, List.of(), Set.of());
            }
            return lastFirstTree;
        }
    }

    private final PlanningInputs inputs;
    private final Paths paths;
    private final ForwardingEntry entry;
    private final long rate;
    private final Edge ingress;
    private final String root;
    private final Map<String, List<Edge>> exitsBySwitch = new HashMap<>();
    private final Map<String, Set<Link>> linksBySwitch = new HashMap<>();
    private final Set<String> switches = new HashSet<>();
    private final Set<String> unreachable = new TreeSet<>();
    private final Map<String, Port> refused = new TreeMap<>();

    private TreeBuilder(PlanningInputs inputs, ForwardingEntry entry, long rate, Edge ingress) {
        this.inputs = inputs;
        this.paths = inputs.paths;
        this.entry = entry;
        this.rate = rate;
        this.ingress = ingress;
        root = ingress.port().device();
        switches.add(root);
    }

    /**
     * Builds a tree, and books nothing.
     *
     * @param rate zero for a stream that is not booked
     * @param earlier the links of the stream's last tree, whose booking has been given back
     * @param served the exits of that tree
     */
    static Tree build(PlanningInputs inputs, ForwardingEntry entry, long rate, List<Link> earlier, Set<String> served) {
        Set<String> oifs = new TreeSet<>(entry.routed());
        oifs.addAll(entry.bridged());
        List<Hop> drops = new ArrayList<>();
        String iif = entry.iif();
        for (String name : entry.dropOn()) {
            Edge edge = inputs.edges.named(name);
            if (edge != null
                    && !name.equals(iif)
                    && inputs.paths.has(edge.port().device())) {
                drops.add(Hop.dropping(edge));
            }
        }
        Edge ingress = iif == null ? null : inputs.edges.named(iif);
        if (ingress == null || !inputs.paths.has(ingress.port().device())) {
            return Tree.of(entry, rate, drops, List.copyOf(oifs), Map.of());
        }
        TreeBuilder builder = new TreeBuilder(inputs, entry, rate, ingress);
        builder.lay(oifs, served, earlier, true);
        if (builder.refused.keySet().stream().anyMatch(served::contains)) {
            builder = new TreeBuilder(inputs, entry, rate, ingress);
            builder.lay(oifs, served, earlier, false);
        }
        List<Hop> hops = builder.hops();
        hops.addAll(drops);
        return Tree.of(entry, rate, hops, List.copyOf(builder.unreachable), builder.refused);
    }

    private void lay(Set<String> oifs, Set<String> served, List<Link> earlier, boolean onlyShortest) {
        oifs.stream().filter(served::contains).forEach(this::addExit);
        oifs.stream().filter(oif -> !served.contains(oif)).forEach(this::addExit);
        exitsBySwitch.values().forEach(exits -> exits.sort(Comparator.comparing(Edge::name)));
        Map<String, Integer> distances = paths.distancesFrom(root);
        List<String> leaves = new ArrayList<>(exitsBySwitch.keySet());
        leaves.sort(Comparator.comparing((String leaf) -> distances.getOrDefault(leaf, 0))
                .thenComparing(Comparator.naturalOrder()));
        Map<String, Link> uplinks = new HashMap<>();
        earlier.forEach(link -> uplinks.put(link.to().device(), link));
        leaves.forEach(leaf -> keepPath(leaf, uplinks, onlyShortest));
        leaves.forEach(this::connect);
    }

    private void addExit(String name) {
        Edge exit = inputs.edges.named(name);
        if (exit == null || !paths.distancesFrom(root).containsKey(exit.port().device())) {
            unreachable.add(name);
            return;
        }
        String device = exit.port().device();
        if (rate > 0) {
            // Each VLAN of a port gets a copy of its own.
            long copies = 1
                    + exitsBySwitch.getOrDefault(device, List.of()).stream()
                            .filter(other -> other.port().equals(exit.port()))
                            .count();
            if (!inputs.bookings.hasRoom(exit.port(), copies * rate)) {
                refused.put(name, exit.port());
                return;
            }
        }
        exitsBySwitch.computeIfAbsent(device, unused -> new ArrayList<>()).add(exit);
    }

    /** Joins a switch to the tree by its earlier path, if that is whole and has room. */
    private boolean keepPath(String device, Map<String, Link> uplinks, boolean onlyShortest) {
        if (switches.contains(device)) {
            return true;
        }
        Link uplink = uplinks.get(device);
        if (uplink == null
                || !(onlyShortest ? paths.isShortest(root, uplink) : paths.has(uplink))
                || !hasRoom(uplink)
                || !keepPath(uplink.from().device(), uplinks, onlyShortest)) {
            return false;
        }
        add(uplink);
        return true;
    }

    private void connect(String leaf) {
        List<Link> branch = rate == 0
                ? paths.branch(root, switches, leaf)
                : new PathsWithRoom(paths, inputs.bookings, rate, root, switches).to(leaf);
        if (branch != null) {
            branch.forEach(this::add);
            return;
        }
        Link full = paths.branch(root, switches, leaf).stream()
                .filter(link -> !hasRoom(link))
                .findFirst()
                .orElseThrow();
        exitsBySwitch.getOrDefault(leaf, List.of()).forEach(exit -> refused.put(exit.name(), full.from()));
        exitsBySwitch.remove(leaf);
    }

    private boolean hasRoom(Link link) {
        return rate == 0 || inputs.bookings.hasRoom(link.from(), rate);
    }

    private void add(Link link) {
        linksBySwitch
                .computeIfAbsent(link.from().device(), device -> new TreeSet<>())
                .add(link);
        switches.add(link.to().device());
    }

    private List<Hop> hops() {
        List<Hop> hops = new ArrayList<>(List.of(hopAt(ingress.port(), true, null)));
        List<Hop> detourEnds = new ArrayList<>();
        for (int i = 0; i < hops.size(); i++) {
            for (Link link : hops.get(i).links()) {
                hops.add(hopAt(link.to(), false, null));
                Detour detour = detourAround(link);
                if (detour != null) {
                    detourEnds.add(hopAt(detour.end(), false, detour));
                }
            }
        }
        hops.addAll(detourEnds);
        return hops;
    }

    /** A detour is not booked, so a booked stream that took one could overfill a link. */
    private @Nullable Detour detourAround(Link link) {
        return inputs.protectLinks && rate == 0 ? paths.detourAround(link) : null;
    }

    /** Buckets come in a fixed order, so that equal sets of them make equal groups. */
    private Hop hopAt(Port in, boolean isRoot, @Nullable Detour arrivesBy) {
        List<Link> links = List.copyOf(linksBySwitch.getOrDefault(in.device(), Set.of()));
        List<Bucket> buckets = new ArrayList<>();
        List<Detour> detours = new ArrayList<>();
        for (Link link : links) {
            Bucket bucket = Bucket.unchanged(link.from().number());
            Detour detour = detourAround(link);
            if (detour != null) {
                detours.add(detour);
                bucket = bucket.backedUpBy(
                        Bucket.unchanged(detour.start().number()).marking(detour.mark()));
            }
            buckets.add(bucket.forPacketsFrom(in.number()));
        }
        List<String> exits = new ArrayList<>();
        for (Edge exit : exitsBySwitch.getOrDefault(in.device(), List.of())) {
            exits.add(exit.name());
            buckets.add(Bucket.of(
                            exit.port().number(),
                            entry.bridged().contains(exit.name()) ? null : exit.mac(),
                            ingress.vlan(),
                            exit.vlan())
                    .forPacketsFrom(in.number()));
        }
        Hop.Builder hop = Hop.builder(in, ingress.vlan())
                .links(links)
                .exits(List.copyOf(exits))
                .buckets(List.copyOf(buckets));
        if (isRoot) {

            hop.ingress(ingress.name()).policedTo(buckets.isEmpty() ? 0 : rate);
            hop.copies(entry.copyToRouter()).yields(entry.copyToRouter() && !entry.forwards());
        } else if (arrivesBy != null) {
            hop.mark(arrivesBy.mark());
            detours.add(arrivesBy);
        }
        return hop.detours(List.copyOf(detours)).build();
    }
}
