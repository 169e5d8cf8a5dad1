package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.Collections;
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

    static Tree of(
            Demand demand, List<Hop> hops, List<Link> ownLinks, List<Port> bookedPorts, Map<String, Port> refused) {
        return new AutoValue_Tree(
                demand,
                List.copyOf(hops),
                List.copyOf(ownLinks),
                List.copyOf(bookedPorts),
                refused.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(refused)));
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
