package org.pimfabric.fabric;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.List;
import java.util.stream.Collectors;
import org.pimfabric.router.forwarding.ForwardingEntry;

/** A forwarding entry laid over the switches. Streams with equal trees share one instance. */
@AutoValue
abstract class Tree {
    abstract ForwardingEntry entry();

    /** The root, then the other switches from the nearest, then the drops on other interfaces. */
    abstract List<Hop> hops();

    /** The outgoing interfaces to which there is no path. */
    abstract List<String> unreachable();

    static Tree of(ForwardingEntry entry, List<Hop> hops, List<String> unreachable) {
        return new AutoValue_Tree(entry, List.copyOf(hops), List.copyOf(unreachable));
    }

    @Memoized
    Plan plan() {
        return Plan.of(
                entry(), hops().stream().flatMap(hop -> hop.links().stream()).collect(Collectors.toList()));
    }

    @Memoized
    @Override
    public abstract int hashCode();
}
