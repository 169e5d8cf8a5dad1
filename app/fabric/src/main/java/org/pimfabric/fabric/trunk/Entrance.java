package org.pimfabric.fabric.trunk;

import com.google.auto.value.AutoValue;
import org.pimfabric.fabric.rules.Layout;

/**
 * The one rule through which all the streams of a trunk pass in their first switch. Their own rules name only the
 * entrance, so changing that one rule moves them all.
 */
@AutoValue
public abstract class Entrance {
    /** It stays the same while the trunk is moved to other links. */
    public abstract long trunkId();

    /** A trunk has a second entrance for the streams that the router must see too. */
    public abstract boolean copiesToRouter();

    public static Entrance of(long trunkId, boolean copiesToRouter) {
        return new AutoValue_Entrance(trunkId, copiesToRouter);
    }

    /** It is positive, and neither {@link Layout#MISSED} nor {@link Layout#DELIVERED}. */
    public final long metadata() {
        return (trunkId() << 2 | (copiesToRouter() ? 3 : 2)) & Long.MAX_VALUE;
    }
}
