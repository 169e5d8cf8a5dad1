package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;

/** An interface that asked for a stream, or would get it unasked, and whether it does. */
@AutoValue
public abstract class OifView {
    /** Why the interface is listed. SHARED_JOIN is a Join(*,G) that a source inherits, RP_JOIN a Join(*,*,RP). */
    public enum Reason {
        JOIN,
        SHARED_JOIN,
        RP_JOIN,
        MEMBER,
        STATIC_JOIN,
        DENSE_NEIGHBOR
    }

    /** The stream goes out in the first two states; the others say what stops it. */
    public enum State {
        FORWARDING,
        PRUNE_PENDING,
        PRUNED,
        EXCLUDED,
        LOST_ASSERT,
        NOT_DR,
        BOUNDARY,
        TTL_THRESHOLD,
        INCOMING
    }

    public abstract String interfaceName();

    public abstract Reason reason();

    public abstract State state();

    public abstract long uptime();

    public abstract @Nullable Long expires();

    public static OifView of(String interfaceName, Reason reason, State state, long uptime, @Nullable Long expires) {
        return new AutoValue_OifView(interfaceName, reason, state, uptime, expires);
    }
}
