package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.router.forwarding.ForwardingEntry;

/** A forwarding entry laid over the switches. Streams with equal trees share one instance. */
@AutoValue
public abstract class Tree {
    public abstract ForwardingEntry entry();

    /** The kilobits a second that each of its streams has booked, or zero. */
    abstract long rate();

    /** The root, the other switches from the nearest, the ends of the detours, and the drops on other interfaces. */
    public abstract List<Hop> hops();

    /** The outgoing interfaces to which there is no path. */
    abstract List<String> unreachable();

    /** The outgoing interfaces to which there is no room, each with a port that is full. */
    abstract Map<String, Port> refused();

    static Tree of(
            ForwardingEntry entry, long rate, List<Hop> hops, List<String> unreachable, Map<String, Port> refused) {
        return new AutoValue_Tree(
                entry,
                rate,
                List.copyOf(hops),
                List.copyOf(unreachable),
                refused.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(refused)));
    }

    /** Returns the hops that carry the stream while no link has failed, and the drops. */
    public final Stream<Hop> mainHops() {
        return hops().stream().filter(hop -> hop.mark() == null);
    }

    @Memoized
    public Plan plan() {
        return Plan.of(entry(), mainHops().flatMap(hop -> hop.links().stream()).collect(Collectors.toList()));
    }

    @Memoized
    Set<String> exits() {
        return mainHops().flatMap(hop -> hop.exits().stream()).collect(Collectors.toSet());
    }

    /** Returns the port of each copy that a switch sends. */
    final List<Port> ports() {
        List<Port> ports = new ArrayList<>();
        mainHops()
                .forEach(hop -> hop.buckets()
                        .forEach(bucket -> ports.add(Port.of(hop.in().device(), bucket.watched()))));
        return ports;
    }

    /** Returns its own links and those of its detours. */
    final Set<Link> linksNeeded() {
        Set<Link> links = new LinkedHashSet<>(plan().links());
        mainHops().forEach(hop -> hop.detours().forEach(detour -> links.addAll(detour.path())));
        return links;
    }

    @Memoized
    @Override
    public abstract int hashCode();
}
