package org.pimfabric.fabric.topology;

import com.google.auto.value.AutoValue;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The switches that can be programmed and the links that work, each sorted. */
@AutoValue
public abstract class Topology {
    public static final Topology EMPTY = of(List.of(), List.of());

    public abstract List<String> switches();

    public abstract List<Link> links();

    /** The switches that have fast-failover groups, and can match and set a destination MAC. */
    public abstract Set<String> failover();

    /** In kilobits a second, for the ports whose speed is known. */
    public abstract Map<Port, Long> speeds();

    /** The switches in which the app has only one table, which cannot match the target of ARP or NDP: OF-DPA's. */
    public abstract Set<String> oneTable();

    public static Topology of(Collection<String> switches, Collection<Link> links) {
        return new AutoValue_Topology(
                List.copyOf(new TreeSet<>(switches)), List.copyOf(new TreeSet<>(links)), Set.of(), Map.of(), Set.of());
    }

    public final Topology withFailover(Set<String> devices) {
        return new AutoValue_Topology(switches(), links(), Set.copyOf(devices), speeds(), oneTable());
    }

    public final Topology withSpeeds(Map<Port, Long> kilobitsPerSecond) {
        return new AutoValue_Topology(switches(), links(), failover(), Map.copyOf(kilobitsPerSecond), oneTable());
    }

    public final Topology withOneTable(Set<String> devices) {
        return new AutoValue_Topology(switches(), links(), failover(), speeds(), Set.copyOf(devices));
    }
}
