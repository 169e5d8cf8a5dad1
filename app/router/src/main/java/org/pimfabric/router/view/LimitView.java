package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Family;

/** How much of one limit is in use, and what it has refused. */
@AutoValue
public abstract class LimitView {
    /** What is limited. REGISTERS is a rate, and its use is that of the current second. */
    public enum Kind {
        ROUTES,
        UNWANTED_STREAMS,
        MEMBERSHIPS,
        /** Which host wants which group and source. Past this limit a leave waits for its queries, and no more. */
        TRACKED_HOSTS,
        NEIGHBORS,
        REGISTERS,
        /** RPs of a range that BSR, Auto-RP or candidate RPs have taught us. */
        RP_MAPPINGS,
        /** The ranges and RPs of stored Bootstrap messages, and of those whose fragments are still coming. */
        BOOTSTRAP_ENTRIES,
        SCOPE_ZONES
    }

    public abstract Kind kind();

    public abstract Family family();

    /** Null for the limit of the whole router. */
    public abstract @Nullable String interfaceName();

    public abstract int used();

    public abstract int limit();

    public abstract long refused();

    public abstract @Nullable Long sinceLastRefusal();

    public static LimitView of(
            Kind kind,
            Family family,
            @Nullable String interfaceName,
            int used,
            int limit,
            long refused,
            @Nullable Long sinceLastRefusal) {
        return new AutoValue_LimitView(kind, family, interfaceName, used, limit, refused, sinceLastRefusal);
    }
}
