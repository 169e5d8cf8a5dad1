package org.pimfabric.fabric.topology;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.pimfabric.fabric.abilities.Abilities;

/** The links of one topology that trees may take, and what each costs. */
public final class Paths {
    /** The cost of a link that may not be taken. */
    public static final long BARRED = -1;

    /** More than any path of sound links costs. */
    private static final long SUSPECTED_COST = 1_000;

    private final Topology topology;
    private final Set<String> switches;
    private final Set<Link> links = new HashSet<>();
    private final Map<String, List<Link>> leaving = new HashMap<>();
    private final Map<String, List<Link>> entering = new HashMap<>();
    private final Map<String, ShortestPaths> byRoot = new HashMap<>();

    public Paths(Topology topology, Predicate<Port> isEdgePort) {
        this.topology = topology;
        switches = Set.copyOf(topology.switches());
        // Discovery also finds "links" between edge ports that share a LAN. A tree must not cross those.
        Predicate<Port> isInner = port -> switches.contains(port.device()) && !isEdgePort.test(port);
        for (Link link : topology.links()) {
            if (isInner.test(link.from()) && isInner.test(link.to())) {
                links.add(link);
                leaving.computeIfAbsent(link.from().device(), device -> new ArrayList<>())
                        .add(link);
                entering.computeIfAbsent(link.to().device(), device -> new ArrayList<>())
                        .add(link);
            }
        }
    }

    public Topology topology() {
        return topology;
    }

    public boolean has(String device) {
        return switches.contains(device);
    }

    public boolean has(Link link) {
        return links.contains(link);
    }

    public boolean isSound(Link link) {
        return has(link) && !topology.suspected().contains(link);
    }

    public boolean isUnreachable(String device) {
        return topology.unreachable().contains(device);
    }

    public Abilities abilitiesOf(String device) {
        return topology.abilitiesOf(device);
    }

    public boolean canLabel(String device) {
        return abilitiesOf(device).labels();
    }

    public List<Link> leaving(String device) {
        return leaving.getOrDefault(device, List.of());
    }

    public List<Link> entering(String device) {
        return entering.getOrDefault(device, List.of());
    }

    /** A new path may end at an unreachable switch, but cannot lead through one: it would need a rule there. */
    public long costOf(Link link) {
        if (isUnreachable(link.from().device())) {
            return BARRED;
        }
        return topology.suspected().contains(link) ? SUSPECTED_COST : 1;
    }

    public ShortestPaths from(String root) {
        return byRoot.computeIfAbsent(root, unknown -> new ShortestPaths(this, root, this::costOf, switches));
    }

    public ShortestPaths from(String root, Set<String> avoiding) {
        return avoiding.isEmpty()
                ? from(root)
                : new ShortestPaths(
                        this, root, link -> avoiding.contains(link.to().device()) ? BARRED : costOf(link), switches);
    }
}
