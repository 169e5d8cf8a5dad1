package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;

/** A limit on what one port sends to the controller. Flows of a switch with equal meters share one. */
@AutoValue
public abstract class Meter {
    public abstract Budget budget();

    /** The rate, or zero for no limit. A second's worth may come as one burst. */
    public abstract int packetsPerSecond();

    /** The edge port that it limits, so that no port can use up another's budget. */
    public abstract @Nullable Long port();

    public static Meter of(Budget budget, int packetsPerSecond) {
        return new AutoValue_Meter(budget, packetsPerSecond, null);
    }

    public final Meter ofPort(long number) {
        return new AutoValue_Meter(budget(), packetsPerSecond(), number);
    }
}
