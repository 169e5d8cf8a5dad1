package org.pimfabric.fabric;

import com.google.auto.value.AutoValue;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;

/** The switches that can be programmed and the links that work, each sorted. */
@AutoValue
public abstract class Topology {
    public static final Topology EMPTY = of(List.of(), List.of());

    public abstract List<String> switches();

    public abstract List<Link> links();

    public static Topology of(Collection<String> switches, Collection<Link> links) {
        return new AutoValue_Topology(List.copyOf(new TreeSet<>(switches)), List.copyOf(new TreeSet<>(links)));
    }
}
