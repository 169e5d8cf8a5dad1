package org.pimfabric.fabric.topology;

import com.google.auto.value.AutoValue;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The switches and links that are believed to work, each sorted. */
@AutoValue
public abstract class Topology {
    public static final Topology EMPTY = of(List.of(), List.of());

    public abstract List<String> switches();

    public abstract List<Link> links();

    /** The switches that have fast-failover groups. */
    public abstract Set<String> failover();

    /** In kilobits a second, for the ports whose speed is known. */
    public abstract Map<Port, Long> speeds();

    /** OF-DPA's switches. The app has one table there, and can neither label packets nor match an ARP target. */
    public abstract Set<String> oneTable();

    /** The switches that cannot be programmed for now, and are presumed to forward as they were last told. */
    public abstract Set<String> unreachable();

    /** The links that seem to carry nothing although their ports are up. They are used only as a last resort. */
    public abstract Set<Link> suspected();

    abstract Builder toBuilder();

    public static Topology of(Collection<String> switches, Collection<Link> links) {
        return new AutoValue_Topology.Builder()
                .switches(List.copyOf(new TreeSet<>(switches)))
                .links(List.copyOf(new TreeSet<>(links)))
                .failover(Set.of())
                .speeds(Map.of())
                .oneTable(Set.of())
                .unreachable(Set.of())
                .suspected(Set.of())
                .build();
    }

    public final Topology withFailover(Set<String> devices) {
        return toBuilder().failover(Set.copyOf(devices)).build();
    }

    public final Topology withSpeeds(Map<Port, Long> kilobitsPerSecond) {
        return toBuilder().speeds(Map.copyOf(kilobitsPerSecond)).build();
    }

    public final Topology withOneTable(Set<String> devices) {
        return toBuilder().oneTable(Set.copyOf(devices)).build();
    }

    public final Topology withUnreachable(Set<String> devices) {
        return toBuilder().unreachable(Set.copyOf(devices)).build();
    }

    public final Topology withSuspected(Set<Link> doubtful) {
        return toBuilder().suspected(Set.copyOf(doubtful)).build();
    }

    /** Returns the links that are not suspected. */
    public final Set<Link> soundLinks() {
        Set<Link> sound = new LinkedHashSet<>(links());
        sound.removeAll(suspected());
        return sound;
    }

    @AutoValue.Builder
    abstract static class Builder {
        abstract Builder switches(List<String> value);

        abstract Builder links(List<Link> value);

        abstract Builder failover(Set<String> value);

        abstract Builder speeds(Map<Port, Long> value);

        abstract Builder oneTable(Set<String> value);

        abstract Builder unreachable(Set<String> value);

        abstract Builder suspected(Set<Link> value);

        abstract Topology build();
    }
}
