package org.pimfabric.fabric.protection;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.pimfabric.fabric.topology.Fingerprint;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.fabric.topology.ShortestPaths;
import org.pimfabric.fabric.trunk.Branch;
import org.pimfabric.fabric.trunk.Leg;

/**
 * Finds the backup of a trunk's leg. It leads to the switches that come after the next one, so it protects that switch
 * as well as the link. It goes through the next switch only where there is no other way.
 */
public final class Backups {
    /** More than any path costs that avoids the next switch. */
    private static final long THROUGH_NEXT_SWITCH = 1L << 20;

    private static final long NOT_REACHED = 1L << 40;

    private final Paths paths;
    private final Map<Map.Entry<Link, Set<String>>, List<List<Link>>> known = new HashMap<>();

    public Backups(Paths paths) {
        this.paths = paths;
    }

    /** Returns the leg with a backup, or as it is if there can be none. The lane decides between equal ones. */
    public Leg protect(Leg leg, int lane) {
        List<List<Link>> detours = known.computeIfAbsent(
                Map.entry(leg.link(), rejoinings(leg).keySet()),
                unknown -> bestDetours(leg.link(), unknown.getValue(), link -> true));
        // Lanes that share a link often differ by a multiple of the number of detours.
        return backUp(leg, detours, Long.hashCode(Fingerprint.add(0, lane)));
    }

    /** The same for a backup that must be booked. */
    public Leg protectWithin(Leg leg, Predicate<Link> hasRoom) {
        return backUp(leg, bestDetours(leg.link(), rejoinings(leg).keySet(), hasRoom), 0);
    }

    /** Returns the switches that a backup must reach, and what each then does. */
    private static Map<String, Branch> rejoinings(Leg leg) {
        Map<String, Branch> bySwitch = new TreeMap<>();
        leg.beyond().legs().forEach(next -> bySwitch.put(next.link().to().device(), next.beyond()));
        if (leg.beyond().delivers()) {
            bySwitch.put(leg.link().to().device(), Branch.leaf(leg.link().to()));
        }
        return bySwitch;
    }

    /** A fast-failover bucket has one port, so each detour is a tree that starts with a single link. */
    private List<List<Link>> bestDetours(Link around, Set<String> targets, Predicate<Link> allowed) {
        List<List<Link>> best = new ArrayList<>();
        if (!paths.abilitiesOf(around.from().device()).protects()) {
            return best;
        }
        ToLongFunction<Link> cost = link -> allowed.test(link) ? costAround(around, link) : Paths.BARRED;
        long lowest = NOT_REACHED * targets.size() - 1;
        for (Link first : paths.leaving(around.from().device())) {
            if (cost.applyAsLong(first) == Paths.BARRED) {
                continue;
            }
            ShortestPaths onward = new ShortestPaths(paths, first.to().device(), cost, targets);
            long sum = targets.stream()
                    .mapToLong(each ->
                            onward.reaches(each) ? cost.applyAsLong(first) + onward.distanceTo(each) : NOT_REACHED)
                    .sum();
            if (sum < lowest) {
                lowest = sum;
                best.clear();
            }
            if (sum == lowest) {
                best.add(detour(first, onward, targets));
            }
        }
        return best;
    }

    private long costAround(Link around, Link link) {
        long usual = paths.costOf(link);
        if (usual == Paths.BARRED
                || link.from().equals(around.from())
                || link.from().equals(around.to())
                || !paths.canLabel(link.to().device())) {
            return Paths.BARRED;
        }
        return usual + (link.from().device().equals(around.to().device()) ? THROUGH_NEXT_SWITCH : 0);
    }

    private static List<Link> detour(Link first, ShortestPaths onward, Set<String> targets) {
        List<Link> links = new ArrayList<>(List.of(first));
        Set<String> switches = new HashSet<>(Set.of(first.to().device()));
        targets.stream().filter(onward::reaches).forEach(target -> {
            for (Link link : onward.branch(switches, target, 0)) {
                links.add(link);
                switches.add(link.to().device());
            }
        });
        return List.copyOf(links);
    }

    private static Leg backUp(Leg leg, List<List<Link>> detours, int choice) {
        if (detours.isEmpty()) {
            return leg;
        }
        List<Link> detour = detours.get(Math.floorMod(choice, detours.size()));
        return leg.backedUpBy(along(detour.get(0), detour, rejoinings(leg)), detour);
    }

    private static Leg along(Link link, List<Link> detour, Map<String, Branch> rejoinings) {
        String device = link.to().device();
        Branch rejoined = rejoinings.get(device);
        List<Leg> onward = new ArrayList<>(rejoined == null ? List.of() : rejoined.legs());
        for (Link next : detour.subList(1, detour.size())) {
            if (next.from().device().equals(device)) {
                onward.add(along(next, detour, rejoinings));
            }
        }
        return Leg.of(link, rejoined != null && rejoined.delivers(), onward);
    }
}
