package org.pimfabric.fabric;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a switch is programmed, and how much of it the app uses. */
@AutoValue
public abstract class SwitchView {
    /** What the app does without. */
    public enum Feature {
        METERS,
        FAST_FAILOVER
    }

    public abstract String device();

    /** The name that the operator gave it, if any. */
    public abstract @Nullable String name();

    /** ONOS's driver, which is the default one if netcfg names one that does not exist. */
    public abstract String driver();

    public abstract String pipeline();

    /** What it is known to lack. A switch shows that only when it is first asked for the feature. */
    public abstract List<Feature> lacks();

    public abstract int flows();

    public abstract int groups();

    public abstract int meters();

    public static Builder builder(String device) {
        return new AutoValue_SwitchView.Builder()
                .device(device)
                .lacks(List.of())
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

        public abstract Builder lacks(List<Feature> value);

        public abstract Builder flows(int value);

        public abstract Builder groups(int value);

        public abstract Builder meters(int value);

        public abstract SwitchView build();
    }
}
