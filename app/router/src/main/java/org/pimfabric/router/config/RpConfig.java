package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;

/** Where group-to-RP mappings come from. */
@AutoValue
public abstract class RpConfig {
    public abstract List<StaticRp> staticRps();

    public abstract Builder toBuilder();

    public static Builder builder() {
        return new AutoValue_RpConfig.Builder().staticRps(List.of());
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder staticRps(List<StaticRp> value);

        public abstract RpConfig build();
    }
}
