package org.pimfabric.fabric.topology;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.pimfabric.fabric.abilities.Abilities;

/** The switches and links that are believed to work, each sorted. */
@AutoValue
public abstract class Topology {
    public static final Topology EMPTY = of(List.of(), List.of());

    public abstract List<String> switches();

    public abstract List<Link> links();

    /** Of the switches that are known to lack something, or to hold only so much. */
    public abstract Map<String, Abilities> abilities();

    /** In kilobits a second, for the ports whose speed is known. */
    public abstract Map<Port, Long> speeds();

    /** The switches that cannot be programmed for now, and are presumed to forward as they were last told. */
    public abstract Set<String> unreachable();

    /** The links that seem to carry nothing although their ports are up. They are used only as a last resort. */
    public abstract Set<Link> suspected();

    abstract Builder toBuilder();

    public static Topology of(Collection<String> switches, Collection<Link> links) {
        return new AutoValue_Topology.Builder()
                .switches(List.copyOf(new TreeSet<>(switches)))
                .links(List.copyOf(new TreeSet<>(links)))
                .abilities(Map.of())
                .speeds(Map.of())
                .unreachable(Set.of())
                .suspected(Set.of())
                .build();
    }

    public final Topology withAbilities(Map<String, Abilities> bySwitch) {
        Map<String, Abilities> limited = new HashMap<>(bySwitch);
        limited.values().removeIf(Abilities.ALL::equals);
        return toBuilder().abilities(Map.copyOf(limited)).build();
    }

    public final Topology withSpeeds(Map<Port, Long> kilobitsPerSecond) {
        return toBuilder().speeds(Map.copyOf(kilobitsPerSecond)).build();
    }

    public final Topology withUnreachable(Set<String> devices) {
        return toBuilder().unreachable(Set.copyOf(devices)).build();
    }

    public final Topology withSuspected(Set<Link> doubtful) {
        return toBuilder().suspected(Set.copyOf(doubtful)).build();
    }

    public final Abilities abilitiesOf(String device) {
        return abilities().getOrDefault(device, Abilities.ALL);
    }

    /** Whether a tree may take any path with labels. */
    @Memoized
    public boolean everySwitchLabels() {
        return abilities().values().stream().allMatch(Abilities::labels);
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

        abstract Builder abilities(Map<String, Abilities> value);

        abstract Builder speeds(Map<Port, Long> value);

        abstract Builder unreachable(Set<String> value);

        abstract Builder suspected(Set<Link> value);

        abstract Topology build();
    }
}
