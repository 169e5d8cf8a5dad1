package org.pimfabric.fabric;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.forwarding.SourceGroup;

/** A frame from a switch that is meant for the router. */
public final class Arrival {
    private final String interfaceName;
    private final byte[] frame;
    private final boolean unicast;
    private final @Nullable SourceGroup stream;

    Arrival(String interfaceName, byte[] frame, boolean unicast, @Nullable SourceGroup stream) {
        this.interfaceName = interfaceName;
        this.frame = frame;
        this.unicast = unicast;
        this.stream = stream;
    }

    public String interfaceName() {
        return interfaceName;
    }

    /** The frame without its VLAN tag. It is not copied. */
    public byte[] frame() {
        return frame;
    }

    /** The stream of a data packet; null for a control message. */
    public @Nullable SourceGroup stream() {
        return stream;
    }

    /** Whether this is data or unicast PIM, which come at a stream's rate and must not hold up Hellos and reports. */
    public boolean isBulk() {
        return unicast || stream != null;
    }
}
