package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** A membership that needs no host. */
@AutoValue
public abstract class StaticJoin {
    /** Null for every source. */
    public abstract @Nullable Address source();

    public abstract Address group();

    public static StaticJoin of(@Nullable Address source, Address group) {
        return new AutoValue_StaticJoin(source, group);
    }
}
