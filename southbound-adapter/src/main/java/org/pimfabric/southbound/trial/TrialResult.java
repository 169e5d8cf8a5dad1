package org.pimfabric.southbound.trial;

import com.google.auto.value.AutoValue;
import java.util.Map;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;

/** What a switch has shown that it cannot do. */
@AutoValue
public abstract class TrialResult {
    /** The kind of switch, and the table, for which this holds. */
    public abstract String subject();

    /** Each ability that it lacks, with how that showed. */
    public abstract Map<Ability, String> refused();

    /** As the switch states it. */
    public abstract int maxGroups();

    public static TrialResult of(String subject, Map<Ability, String> refused, int maxGroups) {
        return new AutoValue_TrialResult(subject, Map.copyOf(refused), maxGroups);
    }

    public final Abilities abilities() {
        return Abilities.of(refused().keySet(), false, Abilities.UNLIMITED, maxGroups());
    }
}
