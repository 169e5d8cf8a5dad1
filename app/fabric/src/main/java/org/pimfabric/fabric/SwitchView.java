package org.pimfabric.fabric;

import com.google.auto.value.AutoValue;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Ability;

/** How a switch is programmed, and how much of it the app uses. */
@AutoValue
public abstract class SwitchView {
    public abstract String device();

    /** The name that the operator gave it, if any. */
    public abstract @Nullable String name();

    /** ONOS's driver, which is the default one if netcfg names one that does not exist. */
    public abstract String driver();

    public abstract String pipeline();

    /** What it is known to lack, each with how that is known. */
    public abstract Map<Ability, String> lacks();

    /** The rules that it refuses at present: how many, for each cause. */
    public abstract Map<String, Integer> refusals();

    /** The streams for which its tables have no room. */
    public abstract int waiting();

    public abstract int flows();

    public abstract int groups();

    public abstract int meters();

    public abstract Builder toBuilder();

    public static Builder builder(String device) {
        return new AutoValue_SwitchView.Builder()
                .device(device)
                .lacks(Map.of())
                .refusals(Map.of())
                .waiting(0)
                .flows(0)
                .groups(0)
                .meters(0);
    }

    @AutoValue.Builder
    public abstract static class Builder {
        abstract Builder device(String value);

        public abstract Builder name(@Nullable String value);

        public abstract Builder driver(String value);

        public abstract Builder pipeline(String value);

        public abstract Builder lacks(Map<Ability, String> value);

        public abstract Builder refusals(Map<String, Integer> value);

        public abstract Builder waiting(int value);

        public abstract Builder flows(int value);

        public abstract Builder groups(int value);

        public abstract Builder meters(int value);

        public abstract SwitchView build();
    }
}
