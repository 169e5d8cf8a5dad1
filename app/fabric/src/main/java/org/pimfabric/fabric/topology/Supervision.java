package org.pimfabric.fabric.topology;

import com.google.auto.value.AutoValue;

/** How the switches and links are watched. */
@AutoValue
public abstract class Supervision {
    public static final Supervision DEFAULT = of(900_000, true, 150);

    /** For how long an unreachable switch is presumed to forward, in milliseconds. */
    public abstract long holdTime();

    public abstract boolean probesLinks();

    /** The milliseconds between two probes of a link. */
    public abstract long probeInterval();

    public static Supervision of(long holdTime, boolean probesLinks, long probeInterval) {
        return new AutoValue_Supervision(holdTime, probesLinks, probeInterval);
    }
}
