package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.SharedRules;
import org.pimfabric.fabric.tree.Shortfall.Cause;
import org.pimfabric.router.forwarding.SourceGroup;

/**
 * The room for the streams' own rules: in each switch whose size is known, and in the controller, which holds every rule
 * too. What runs is never displaced. What does not fit is left out of its tree, and waits.
 */
final class RuleRoom {
    /** A rule that changes stands twice for a moment, so a twentieth of a table is kept free, or at least this many. */
    private static final int LEAST_SPARE = 4;

    private static final int SPARE_ONE_IN = 20;

    /** A table, or the controller. */
    @AutoValue
    abstract static class Place {
        static final Place CONTROLLER = of("", Cause.CONTROLLER_FULL);

        abstract String device();

        abstract Cause whenFull();

        static Place of(String device, Cause whenFull) {
            return new AutoValue_RuleRoom_Place(whenFull == Cause.CONTROLLER_FULL ? "" : device, whenFull);
        }
    }

    /** What the streams take of one switch. */
    private static final class Use {
        final Abilities size;
        final Map<List<Bucket>, Integer> groups = new HashMap<>();
        int flows;

        Use(Abilities size) {
            this.size = size;
        }
    }

    private final SharedRules shared;
    private final Map<String, Use> limited = new HashMap<>();

    /** The streams that each place has turned away, the oldest first. */
    private final Map<Place, Set<SourceGroup>> waiting = new LinkedHashMap<>();

    private int flows;
    private int maxFlows = Abilities.UNLIMITED;

    RuleRoom(SharedRules shared) {
        this.shared = shared;
    }

    int flows() {
        return flows;
    }

    int maxFlows() {
        return maxFlows;
    }

    void setMaxFlows(int most) {
        maxFlows = most;
    }

    /** Starts the count anew. Each tree must then be added again. */
    void setSizes(Map<String, Abilities> bySwitch) {
        flows = 0;
        limited.clear();
        bySwitch.forEach((device, size) -> {
            if (Math.min(size.maxFlows(), size.maxGroups()) < Abilities.UNLIMITED) {
                limited.put(device, new Use(size));
            }
        });
    }

    /** Counts some streams onto a tree, or with a negative number off it. */
    void add(Tree tree, int streams) {
        flows += streams * tree.hops().size();
        for (Hop hop : limited.isEmpty() ? List.<Hop>of() : tree.hops()) {
            Use use = limited.get(hop.device());
            if (use != null) {
                use.flows += streams;
                if (hop.mayNeedGroup()) {
                    use.groups.merge(hop.buckets(), streams, (sum, more) -> sum + more == 0 ? null : sum + more);
                }
            }
        }
    }

    /** Whether so many streams could fill a table, or the controller, by moving to a tree. */
    boolean mayRunOut(Tree tree, int streams) {
        return !limited.isEmpty() || flows + (long) streams * tree.hops().size() > maxFlows;
    }

    /**
     * Returns a stream's tree less the new branches for which there is no room.
     *
     * @param without builds the tree without some of its outgoing interfaces
     */
    Tree fit(Tree whole, @Nullable Tree old, Function<Set<String>, Tree> without) {
        if (limited.isEmpty() && flows < maxFlows) {
            return whole;
        }
        List<Hop> held = old == null ? List.of() : old.hops();
        Set<String> served = old == null ? Set.of() : old.exits();
        Map<String, Shortfall> withheld = new HashMap<>();
        Tree tree = whole;
        for (int i = 0; i < tree.hops().size(); i++) {
            Hop hop = tree.hops().get(i);
            Cause full = whatIsFullFor(hop, held);
            if (full == null) {
                continue;
            }
            Set<String> refused = new HashSet<>(tree.exitsThrough(hop.device()));
            refused.removeAll(served);
            refused.forEach(exit -> withheld.put(exit, Shortfall.of(exit, hop.device(), full)));
            if (!refused.isEmpty()) {
                tree = without.apply(withheld.keySet());
                i = -1;
            } else if (tree.exits().isEmpty()) {
                // Not even the rule that would drop the stream has room.
                tree = Tree.of(tree.demand(), List.of(), List.of(), List.of(), tree.refused(), tree.shortfalls());
            }
        }
        if (!withheld.isEmpty() && tree.exits().isEmpty() && !tree.entry().copyToRouter()) {
            // A rule that drops the stream would only take the room that it waits for.
            tree = Tree.of(tree.demand(), List.of(), List.of(), List.of(), tree.refused(), tree.shortfalls());
        }
        return withheld.isEmpty() ? tree : tree.with(withheld.values());
    }

    private @Nullable Cause whatIsFullFor(Hop hop, List<Hop> held) {
        boolean isNew = held.stream().noneMatch(other -> other.device().equals(hop.device()));
        Use use = limited.get(hop.device());
        if (isNew && !hasRoom(Place.CONTROLLER)) {
            return Cause.CONTROLLER_FULL;
        }
        if (isNew && !hasRoom(Place.of(hop.device(), Cause.FLOW_TABLE_FULL))) {
            return Cause.FLOW_TABLE_FULL;
        }
        boolean needsGroup = use != null && hop.mayNeedGroup() && !use.groups.containsKey(hop.buckets());
        return needsGroup && !hasRoom(Place.of(hop.device(), Cause.GROUP_TABLE_FULL)) ? Cause.GROUP_TABLE_FULL : null;
    }

    private boolean hasRoom(Place place) {
        if (place.equals(Place.CONTROLLER)) {
            return flows < maxFlows;
        }
        Use use = limited.get(place.device());
        if (use == null) {
            return true;
        }
        return place.whenFull() == Cause.FLOW_TABLE_FULL
                ? use.flows + shared.flowsIn(place.device()) < lessSpare(use.size.maxFlows())
                : !use.size.has(Ability.GROUPS)
                        || use.groups.size() + shared.groupsIn(place.device()) < lessSpare(use.size.maxGroups());
    }

    private static int lessSpare(int size) {
        return size - Math.max(LEAST_SPARE, size / SPARE_ONE_IN);
    }

    /** Notes what a stream waits for. It keeps its turn at a place for which it waited before. */
    void treeChanged(SourceGroup stream, @Nullable Tree tree) {
        if (waiting.isEmpty() && (tree == null || !tree.lacksRoom())) {
            return;
        }
        Set<Place> full = (tree == null ? Stream.<Shortfall>empty() : tree.shortfalls().stream())
                .filter(each -> each.cause().isLackOfRoom())
                .map(each -> Place.of(each.device(), each.cause()))
                .collect(Collectors.toSet());
        full.forEach(place ->
                waiting.computeIfAbsent(place, first -> new LinkedHashSet<>()).add(stream));
        waiting.entrySet()
                .removeIf(queue -> !full.contains(queue.getKey())
                        && queue.getValue().remove(stream)
                        && queue.getValue().isEmpty());
    }

    /** Offers the room that has come free to the streams that wait for it, until it is taken. */
    void admitWaiting(Consumer<SourceGroup> layAgain) {
        for (Place place : List.copyOf(waiting.keySet())) {
            for (int left = waitingAt(place); left > 0 && waitingAt(place) > 0 && hasRoom(place); left--) {
                layAgain.accept(
                        Objects.requireNonNull(waiting.get(place)).iterator().next());
            }
        }
    }

    int waitingAt(Place place) {
        return waiting.getOrDefault(place, Set.of()).size();
    }
}
