package org.pimfabric.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** 100 switches in a 10 by 10 torus, one edge on each, and streams from a random edge to four others. */
final class LoadedFabric {
    static final int SIDE = 10;
    static final int SWITCHES = SIDE * SIDE;

    private static final int RECEIVERS = 4;

    private final Planner planner;
    private final List<String> names =
            IntStream.range(0, SWITCHES).mapToObj(i -> "s" + i).toList();
    private final List<Link> links = new ArrayList<>();
    private final Map<SourceGroup, ForwardingEntry> streams = new LinkedHashMap<>();

    /** The streams are not planned yet. */
    LoadedFabric(int streamCount, Switches switches) {
        List<Edge> edges = new ArrayList<>();
        for (int i = 0; i < SWITCHES; i++) {
            connect(port(i, 1), port(i / SIDE * SIDE + (i + 1) % SIDE, 2));
            connect(port(i, 3), port((i + SIDE) % SWITCHES, 4));
            Mac mac = Mac.of(new byte[] {2, 0, 0, 0, 0, (byte) i});
            edges.add(Edge.of(
                    "e" + i, port(i, 5), Edge.UNTAGGED, mac, List.of(InterfaceAddress.parse("172.16." + i + ".1/24"))));
        }
        Random random = new Random(1);
        for (int i = 0; i < streamCount; i++) {
            List<String> ends = random.ints(0, SWITCHES)
                    .distinct()
                    .limit(1 + RECEIVERS)
                    .mapToObj(end -> "e" + end)
                    .toList();
            streams.put(
                    SourceGroup.of(Joins.source(i), Joins.group(i)),
                    ForwardingEntry.of(
                            ForwardingEntry.Tree.SOURCE,
                            ends.get(0),
                            ends.subList(1, ends.size()),
                            List.of(),
                            false,
                            List.of()));
        }
        planner = new Planner(switches);
        planner.configure(edges, PuntRates.DEFAULT);
        change(topologyOf(links));
    }

    private Port port(int device, int number) {
        return Port.of(names.get(device), number);
    }

    private void connect(Port one, Port other) {
        links.addAll(List.of(Link.of(one, other), Link.of(other, one)));
    }

    void planAll() {
        streams.forEach(planner::forward);
        finish();
    }

    Map<SourceGroup, List<Link>> paths() {
        Map<SourceGroup, List<Link>> paths = new HashMap<>();
        for (SourceGroup stream : streams.keySet()) {
            TreeView tree = Objects.requireNonNull(planner.tree(stream));
            paths.put(
                    stream,
                    tree.rules().stream().flatMap(rule -> rule.links().stream()).toList());
        }
        return paths;
    }

    /** The cable that carries the median number of trees. */
    Link typicalLink() {
        Map<Link, Integer> load = new HashMap<>();
        paths().values().forEach(path -> path.forEach(link -> load.merge(link, 1, Integer::sum)));
        Comparator<Link> byLoad =
                Comparator.comparing(link -> load.getOrDefault(link, 0) + load.getOrDefault(reverse(link), 0));
        return links.stream().sorted(byLoad).toList().get(links.size() / 2);
    }

    /** The streams whose trees cross a cable, either way. */
    Set<SourceGroup> streamsOn(Link link) {
        Map<SourceGroup, List<Link>> paths = paths();
        Set<SourceGroup> crossing = new HashSet<>(paths.keySet());
        crossing.removeIf(
                stream -> paths.getOrDefault(stream, List.of()).stream().noneMatch(each -> sameCable(each, link)));
        return crossing;
    }

    Topology without(Link link) {
        return topologyOf(links.stream().filter(each -> !sameCable(each, link)).toList());
    }

    /** Every switch has fast failover, so the trees are protected, as they are by default. */
    private Topology topologyOf(List<Link> working) {
        return Topology.of(names, working);
    }

    void change(Topology topology) {
        planner.topologyChanged(topology);
        finish();
    }

    private void finish() {
        planner.flush();
        if (!planner.isIdle()) {
            throw new IllegalStateException("the planner has work left, which the figure would miss");
        }
    }

    private static boolean sameCable(Link one, Link other) {
        return one.equals(other) || one.equals(reverse(other));
    }

    private static Link reverse(Link link) {
        return Link.of(link.to(), link.from());
    }
}
