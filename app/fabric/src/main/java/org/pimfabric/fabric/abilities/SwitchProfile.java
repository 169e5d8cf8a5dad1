package org.pimfabric.fabric.abilities;

import com.google.auto.value.AutoValue;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the operator says of a switch. It wins over what the switch says or shows. */
@AutoValue
public abstract class SwitchProfile {
    public static final SwitchProfile NONE = of(true, Set.of(), Set.of(), null, null);

    /** Whether trial rules may be written to it. */
    public abstract boolean trial();

    abstract Set<Ability> has();

    abstract Set<Ability> lacks();

    abstract @Nullable Integer maxFlows();

    abstract @Nullable Integer maxGroups();

    public static SwitchProfile of(
            boolean trial,
            Set<Ability> has,
            Set<Ability> lacks,
            @Nullable Integer maxFlows,
            @Nullable Integer maxGroups) {
        return new AutoValue_SwitchProfile(trial, Set.copyOf(has), Set.copyOf(lacks), maxFlows, maxGroups);
    }

    public final Abilities correct(Abilities found) {
        Set<Ability> lacking = new HashSet<>(found.lacking());
        lacking.removeAll(has());
        lacking.addAll(lacks());
        return Abilities.of(
                lacking,
                found.isOfdpa(),
                Objects.requireNonNullElse(maxFlows(), found.maxFlows()),
                Objects.requireNonNullElse(maxGroups(), found.maxGroups()));
    }
}
