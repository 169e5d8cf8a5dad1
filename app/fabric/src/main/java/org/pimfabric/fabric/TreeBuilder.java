package org.pimfabric.fabric;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.router.forwarding.ForwardingEntry;

/**
 * Lays one entry over the switches. Every exit is on a shortest path from the root. One whose earlier path is still a
 * shortest keeps it; the others, nearest first, join the tree by as few new links as can be.
 */
final class TreeBuilder {
    private final Paths paths;
    private final ForwardingEntry entry;
    private final Edge ingress;
    private final String root;

    private final Map<String, List<Edge>> exitsBySwitch = new HashMap<>();
    private final Map<String, Set<Link>> linksBySwitch = new HashMap<>();
    private final Set<String> switches = new HashSet<>();

    private TreeBuilder(Paths paths, ForwardingEntry entry, Edge ingress) {
        this.paths = paths;
        this.entry = entry;
        this.ingress = ingress;
        root = ingress.port().device();
        switches.add(root);
    }

    static Tree build(Paths paths, Edges edges, ForwardingEntry entry, List<Link> earlier) {
        Set<String> unreached = new TreeSet<>(entry.routed());
        unreached.addAll(entry.bridged());
        List<Hop> hops = new ArrayList<>();
        String iif = entry.iif();
        Edge ingress = iif == null ? null : edges.named(iif);
        if (ingress != null && paths.has(ingress.port().device())) {
            TreeBuilder builder = new TreeBuilder(paths, entry, ingress);
            unreached.removeIf(oif -> builder.addExit(edges.named(oif)));
            builder.connect(earlier);
            hops.addAll(builder.hops());
        }
        for (String name : entry.dropOn()) {
            Edge edge = edges.named(name);
            if (edge != null && !name.equals(iif) && paths.has(edge.port().device())) {
                hops.add(Hop.dropping(edge));
            }
        }
        return Tree.of(entry, hops, List.copyOf(unreached));
    }

    private boolean addExit(@Nullable Edge exit) {
        if (exit == null || !paths.distancesFrom(root).containsKey(exit.port().device())) {
            return false;
        }
        exitsBySwitch
                .computeIfAbsent(exit.port().device(), device -> new ArrayList<>())
                .add(exit);
        return true;
    }

    private void connect(List<Link> earlier) {
        Map<String, Integer> distances = paths.distancesFrom(root);
        List<String> leaves = new ArrayList<>(exitsBySwitch.keySet());
        leaves.sort(Comparator.comparing((String leaf) -> distances.getOrDefault(leaf, 0))
                .thenComparing(Comparator.naturalOrder()));
        Map<String, Link> uplinks = new HashMap<>();
        earlier.forEach(link -> uplinks.put(link.to().device(), link));
        leaves.forEach(leaf -> keepPath(leaf, uplinks));
        leaves.forEach(leaf -> paths.branch(root, switches, leaf).forEach(this::add));
    }

    /** Joins a switch to the tree by its earlier path, if that is whole and still a shortest one. */
    private boolean keepPath(String device, Map<String, Link> uplinks) {
        if (switches.contains(device)) {
            return true;
        }
        Link uplink = uplinks.get(device);
        if (uplink == null
                || !paths.isShortest(root, uplink)
                || !keepPath(uplink.from().device(), uplinks)) {
            return false;
        }
        add(uplink);
        return true;
    }

    private void add(Link link) {
        linksBySwitch
                .computeIfAbsent(link.from().device(), device -> new TreeSet<>())
                .add(link);
        switches.add(link.to().device());
    }

    private List<Hop> hops() {
        List<Hop> hops = new ArrayList<>(List.of(hopAt(ingress.port(), true)));
        for (int i = 0; i < hops.size(); i++) {
            for (Link link : hops.get(i).links()) {
                hops.add(hopAt(link.to(), false));
            }
        }
        return hops;
    }

    /** Buckets come in a fixed order, so that equal sets of them make equal groups. */
    private Hop hopAt(Port in, boolean isRoot) {
        List<Link> links = List.copyOf(linksBySwitch.getOrDefault(in.device(), Set.of()));
        List<Bucket> buckets = new ArrayList<>();
        links.forEach(link -> buckets.add(Bucket.unchanged(link.from().number())));
        List<String> exits = new ArrayList<>();
        for (Edge exit : exitsBySwitch.getOrDefault(in.device(), List.of())) {
            exits.add(exit.name());
            buckets.add(Bucket.of(
                    exit.port().equals(in) ? Bucket.IN_PORT : exit.port().number(),
                    entry.bridged().contains(exit.name()) ? null : exit.mac(),
                    ingress.vlan(),
                    exit.vlan()));
        }
        return Hop.of(
                in,
                ingress.vlan(),
                isRoot ? ingress.name() : null,
                links,
                exits,
                isRoot && entry.copyToRouter(),
                buckets);
    }
}
