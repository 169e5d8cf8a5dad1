package org.pimfabric.router.traffic;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.forwarding.ForwardingEntry;

/** One entry of an earlier run, for as long as the stream's new route has not claimed all its ways out. */
final class Inherited {
    private ForwardingEntry unclaimed;
    private @Nullable ForwardingEntry own;

    Inherited(ForwardingEntry entry) {
        unclaimed = entry;
    }

    ForwardingEntry unclaimed() {
        return unclaimed;
    }

    /** Returns what the route itself asks for. */
    @Nullable
    ForwardingEntry own() {
        return own;
    }

    /**
     * Takes the route's entry, and returns whether that ends the inheritance: it has claimed everything, or forwards
     * from another iif. A way out that it has claimed once is its own, to drop when the receiver leaves.
     */
    boolean claim(@Nullable ForwardingEntry entry) {
        own = entry;
        if (entry == null || entry.iif() == null) {
            return false;
        }
        if (!Objects.equals(entry.iif(), unclaimed.iif())) {
            return entry.forwards() || !unclaimed.forwards();
        }
        unclaimed = ForwardingEntry.of(
                unclaimed.tree(),
                unclaimed.iif(),
                notIn(entry, unclaimed.routed()),
                notIn(entry, unclaimed.bridged()),
                false,
                List.of());
        return !unclaimed.forwards();
    }

    /** Returns what the switches must do meanwhile. */
    ForwardingEntry merged() {
        if (own == null) {
            return unclaimed;
        }
        boolean sameIif = Objects.equals(own.iif(), unclaimed.iif());
        List<String> dropOn = new ArrayList<>(own.dropOn());
        dropOn.remove(unclaimed.iif());
        return ForwardingEntry.of(
                unclaimed.tree(),
                unclaimed.iif(),
                both(own.routed(), unclaimed.routed()),
                both(own.bridged(), unclaimed.bridged()),
                sameIif && own.copyToRouter(),
                dropOn);
    }

    private static List<String> notIn(ForwardingEntry entry, List<String> names) {
        return names.stream()
                .filter(name ->
                        !entry.routed().contains(name) && !entry.bridged().contains(name))
                .collect(Collectors.toList());
    }

    private static List<String> both(List<String> some, List<String> others) {
        Set<String> all = new TreeSet<>(some);
        all.addAll(others);
        return List.copyOf(all);
    }
}
