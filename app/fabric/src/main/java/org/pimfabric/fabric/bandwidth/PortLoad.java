package org.pimfabric.fabric.bandwidth;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.topology.Port;

/** What is booked out of a port, toward a link or an edge, in kilobits a second. */
@AutoValue
public abstract class PortLoad {
    public abstract Port port();

    /** Null if it is not known, and then nothing is refused. */
    public abstract @Nullable Long capacity();

    public abstract long booked();

    public static PortLoad of(Port port, @Nullable Long capacity, long booked) {
        return new AutoValue_PortLoad(port, capacity, booked);
    }
}
