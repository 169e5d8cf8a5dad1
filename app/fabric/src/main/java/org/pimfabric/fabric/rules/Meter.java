package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;

/** A limit on what one switch sends to the controller. Flows of a switch with equal meters share one. */
@AutoValue
public abstract class Meter {
    public abstract Budget budget();

    /** The rate; a second's worth may come as one burst. */
    public abstract int packetsPerSecond();

    public static Meter of(Budget budget, int packetsPerSecond) {
        return new AutoValue_Meter(budget, packetsPerSecond);
    }
}
