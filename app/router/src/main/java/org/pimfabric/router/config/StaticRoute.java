package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** A route for RPF, configured or learned. Among usable ones the longest prefix wins, then the lowest preference, then the lowest metric. */
@AutoValue
public abstract class StaticRoute {
    public abstract Prefix prefix();

    public abstract Address nextHop();

    /** Where the next hop is; without it, on whichever interface has its subnet or hears it as a neighbour. */
    public abstract @Nullable String interfaceName();

    /** Unsigned, 31 bits. */
    public abstract long preference();

    /** Unsigned, 32 bits. */
    public abstract long metric();

    public static StaticRoute of(Prefix prefix, Address nextHop) {
        return of(prefix, nextHop, null, 1, 0);
    }

    public static StaticRoute of(
            Prefix prefix, Address nextHop, @Nullable String interfaceName, long preference, long metric) {
        return new AutoValue_StaticRoute(prefix, nextHop, interfaceName, preference, metric);
    }
}
