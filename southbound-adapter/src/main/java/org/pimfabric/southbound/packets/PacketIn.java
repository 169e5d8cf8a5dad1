package org.pimfabric.southbound.packets;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;

/** A packet for the router, and the cookie of the rule that sent it up. */
public final class PacketIn {
    /** OpenFlow's "no cookie"; some switches say 0 instead. */
    static final long NO_COOKIE = -1;

    private static final byte FORMAT = 1;

    final Arrival arrival;
    final long cookie;

    PacketIn(Arrival arrival, long cookie) {
        this.arrival = arrival;
        this.cookie = cookie;
    }

    public Arrival.Kind kind() {
        return arrival.kind();
    }

    /** For the way to another node of the cluster. */
    public byte[] toBytes() {
        byte[] name = arrival.interfaceName().getBytes(StandardCharsets.UTF_8);
        return ByteBuffer.allocate(Byte.BYTES + Long.BYTES + Integer.BYTES + name.length + arrival.frame().length)
                .put(FORMAT)
                .putLong(cookie)
                .putInt(name.length)
                .put(name)
                .put(arrival.frame())
                .array();
    }

    /** Returns null if the packet is not for these edges, or comes from another version of the app. */
    static @Nullable PacketIn fromBytes(byte[] bytes, Edges edges) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (buffer.get() != FORMAT) {
            return null;
        }
        long cookie = buffer.getLong();
        byte[] name = new byte[buffer.getInt()];
        byte[] frame = new byte[buffer.get(name).remaining()];
        buffer.get(frame);
        Edge edge = edges.named(new String(name, StandardCharsets.UTF_8));
        Arrival arrival = edge == null ? null : edges.arrival(edge.port(), Edges.onWire(edge, frame));
        return arrival == null ? null : new PacketIn(arrival, cookie);
    }
}
