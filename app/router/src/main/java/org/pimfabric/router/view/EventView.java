package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** One state change and its cause. */
@AutoValue
public abstract class EventView {
    public enum Kind {
        INTERFACE,
        NEIGHBOR,
        DR,
        QUERIER,
        MEMBERSHIP,
        RP,
        DOWNSTREAM,
        UPSTREAM,
        ASSERT,
        REGISTER,
        FORWARDING,
        LIMIT
    }

    /** Counts up from 1. */
    public abstract long sequence();

    /** On the clock that drives the router. */
    public abstract long time();

    public abstract Kind kind();

    public abstract @Nullable String interfaceName();

    public abstract @Nullable Address source();

    public abstract @Nullable Address group();

    public abstract String change();

    public abstract String cause();

    public static EventView of(
            long sequence,
            long time,
            Kind kind,
            @Nullable String interfaceName,
            @Nullable Address source,
            @Nullable Address group,
            String change,
            String cause) {
        return new AutoValue_EventView(sequence, time, kind, interfaceName, source, group, change, cause);
    }
}
