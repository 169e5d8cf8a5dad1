package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** The way toward a source or an RP. */
@AutoValue
public abstract class RpfView {
    public enum Kind {
        NO_ROUTE,
        LOCAL,
        CONNECTED,
        ROUTED
    }

    public abstract Kind kind();

    public abstract @Nullable Prefix route();

    /** Null for a connected host that has not shown on which of its subnet's ports it lives. */
    public abstract @Nullable String interfaceName();

    public abstract @Nullable Address nextHop();

    /** The PIM neighbour that owns the next hop, if one does. */
    public abstract @Nullable Address neighbor();

    public abstract long preference();

    public abstract long metric();

    public static RpfView of(
            Kind kind,
            @Nullable Prefix route,
            @Nullable String interfaceName,
            @Nullable Address nextHop,
            @Nullable Address neighbor,
            long preference,
            long metric) {
        return new AutoValue_RpfView(kind, route, interfaceName, nextHop, neighbor, preference, metric);
    }
}
