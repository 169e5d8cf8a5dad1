package org.pimfabric.southbound.packets;

import com.google.common.io.ByteArrayDataOutput;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;

/** A packet for the router, and the cookie of the rule that sent it up. */
public final class PacketIn extends SwitchReport {
    /** OpenFlow's "no cookie"; some switches say 0 instead. */
    static final long NO_COOKIE = -1;

    final Arrival arrival;
    final long cookie;

    PacketIn(Arrival arrival, long cookie) {
        this.arrival = arrival;
        this.cookie = cookie;
    }

    @Override
    public Arrival.Kind kind() {
        return arrival.kind();
    }

    @Override
    void writeTo(ByteArrayDataOutput out) {
        byte[] name = arrival.interfaceName().getBytes(StandardCharsets.UTF_8);
        out.writeByte(PACKET);
        out.writeLong(cookie);
        out.writeInt(name.length);
        out.write(name);
        out.write(arrival.frame());
    }

    /** Returns null if the packet is not for these edges. */
    static @Nullable PacketIn fromBytes(ByteBuffer buffer, Edges edges) {
        long cookie = buffer.getLong();
        byte[] name = new byte[buffer.getInt()];
        byte[] frame = new byte[buffer.get(name).remaining()];
        buffer.get(frame);
        Edge edge = edges.named(new String(name, StandardCharsets.UTF_8));
        Arrival arrival = edge == null ? null : edges.arrival(edge.port(), Edges.onWire(edge, frame));
        return arrival == null ? null : new PacketIn(arrival, cookie);
    }
}
