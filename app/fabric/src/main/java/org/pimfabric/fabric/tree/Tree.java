package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.router.forwarding.ForwardingEntry;

/** A forwarding entry laid over the switches. Streams with equal trees share one instance. */
@AutoValue
public abstract class Tree {
    abstract Demand demand();

    /** Each stream's own rules: the root first if there is one, and the drops on other interfaces last. */
    public abstract List<Hop> hops();

    /** Nearest the root first. None on a shared trunk, which moves without a change to the trees on it. */
    abstract List<Link> ownLinks();

    /** The ports on which the rate is booked, once for each copy. */
    abstract List<Port> bookedPorts();

    /** The outgoing interfaces to which there is no room, each with a port that is full. */
    abstract Map<String, Port> refused();

    abstract List<Shortfall> shortfalls();

    static Tree of(
            Demand demand,
            List<Hop> hops,
            List<Link> ownLinks,
            List<Port> bookedPorts,
            Map<String, Port> refused,
            List<Shortfall> shortfalls) {
        return new AutoValue_Tree(
                demand,
                List.copyOf(hops),
                List.copyOf(ownLinks),
                List.copyOf(bookedPorts),
                refused.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(refused)),
                shortfalls.stream()
                        .sorted(Comparator.comparing(Shortfall::interfaceName).thenComparing(Shortfall::cause))
                        .collect(Collectors.toUnmodifiableList()));
    }

    final Tree with(Collection<Shortfall> more) {
        List<Shortfall> all = new ArrayList<>(shortfalls());
        all.addAll(more);
        return of(demand(), hops(), ownLinks(), bookedPorts(), refused(), all);
    }

    final boolean lacksRoom() {
        return !shortfalls().isEmpty()
                && shortfalls().stream().anyMatch(each -> each.cause().isLackOfRoom());
    }

    /** Returns the interfaces that depend on the stream's own rule in a switch. */
    final Set<String> exitsThrough(String device) {
        if (hops().get(0).device().equals(device)) {
            return exits();
        }
        Set<String> beyond = new HashSet<>(Set.of(device));
        for (Link link : entrance() == null ? ownLinks() : List.<Link>of()) {
            if (beyond.contains(link.from().device())) {
                beyond.add(link.to().device());
            }
        }
        return hops().stream()
                .filter(hop -> beyond.contains(hop.device()))
                .flatMap(hop -> hop.exits().stream())
                .collect(Collectors.toSet());
    }

    final ForwardingEntry entry() {
        return demand().entry();
    }

    final long rate() {
        return demand().rate();
    }

    public final @Nullable Entrance entrance() {
        return hops().isEmpty() ? null : hops().get(0).entrance();
    }

    final @Nullable Long trunkId() {
        Entrance entrance = entrance();
        return entrance == null ? null : entrance.trunkId();
    }

    @Memoized
    public Plan plan() {
        return Plan.of(entry(), ownLinks());
    }

    final Set<String> exits() {
        return hops().stream().flatMap(hop -> hop.exits().stream()).collect(Collectors.toSet());
    }

    @Memoized
    @Override
    public abstract int hashCode();
}
