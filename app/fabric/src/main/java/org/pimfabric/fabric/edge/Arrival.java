package org.pimfabric.fabric.edge;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.forwarding.SourceGroup;

/** A frame from a switch that is meant for the router. */
public final class Arrival {
    /** How a packet ranks when the router cannot keep up. */
    public enum Kind {
        /** A neighbour is lost if its Hellos are. */
        HELLO,
        CONTROL,
        /** Data and unicast PIM, which come at a stream's rate. */
        BULK
    }

    private final String interfaceName;
    private final byte[] frame;
    private final Kind kind;
    private final @Nullable SourceGroup stream;

    Arrival(String interfaceName, byte[] frame, Kind kind, @Nullable SourceGroup stream) {
        this.interfaceName = interfaceName;
        this.frame = frame;
        this.kind = kind;
        this.stream = stream;
    }

    public String interfaceName() {
        return interfaceName;
    }

    /** The frame without its VLAN tag. It is not copied. */
    public byte[] frame() {
        return frame;
    }

    public Kind kind() {
        return kind;
    }

    /** The stream of a data packet; null for a control message. */
    public @Nullable SourceGroup stream() {
        return stream;
    }
}
