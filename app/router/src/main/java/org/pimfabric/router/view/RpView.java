package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** One RP for one range of groups. */
@AutoValue
public abstract class RpView {
    public enum Origin {
        STATIC,
        BSR,
        AUTO_RP,
        EMBEDDED
    }

    public abstract Prefix groups();

    public abstract Address address();

    public abstract Origin origin();

    public abstract int priority();

    /** The BSR or the Auto-RP mapping agent. */
    public abstract @Nullable Address learnedFrom();

    public abstract long uptime();

    public abstract @Nullable Long expires();

    public static RpView of(
            Prefix groups,
            Address address,
            Origin origin,
            int priority,
            @Nullable Address learnedFrom,
            long uptime,
            @Nullable Long expires) {
        return new AutoValue_RpView(groups, address, origin, priority, learnedFrom, uptime, expires);
    }
}
