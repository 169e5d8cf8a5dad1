package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Prefix;

/** The rate at which a last hop leaves the shared tree for the source tree (RFC 7761 4.2.1). */
@AutoValue
public abstract class SptThreshold {
    public static final long FIRST_PACKET = 0;
    public static final long NEVER = Long.MAX_VALUE;

    public abstract Prefix groups();

    public abstract long kilobitsPerSecond();

    public static SptThreshold of(Prefix groups, long kilobitsPerSecond) {
        return new AutoValue_SptThreshold(groups, kilobitsPerSecond);
    }
}
