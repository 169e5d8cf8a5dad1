package org.pimfabric.southbound.packets;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edges;

/** Something that a switch has told its master, on its way to the node that runs the router. */
public abstract class SwitchReport {
    /** The first byte of each kind. A node ignores the kinds that its version does not know. */
    static final byte PACKET = 1;

    static final byte PROBE = 2;
    static final byte BUCKETS = 3;
    static final byte TRIAL = 4;
    static final byte REFUSAL = 5;

    SwitchReport() {}

    /** How it ranks when the way to the leader is full. */
    public abstract Arrival.Kind kind();

    abstract void writeTo(ByteArrayDataOutput out);

    public final byte[] toBytes() {
        ByteArrayDataOutput out = ByteStreams.newDataOutput();
        writeTo(out);
        return out.toByteArray();
    }

    /** Returns null if it is of no use here. */
    static @Nullable SwitchReport fromBytes(byte[] bytes, Edges edges) {
        ByteArrayDataInput in = ByteStreams.newDataInput(bytes);
        switch (in.readByte()) {
            case PACKET:
                return PacketIn.fromBytes(ByteBuffer.wrap(bytes, 1, bytes.length - 1), edges);
            case PROBE:
                return Probe.read(in);
            case BUCKETS:
                return BucketReading.read(in);
            case TRIAL:
                return TrialReport.read(in);
            case REFUSAL:
                return Refusal.read(in);
            default:
                return null;
        }
    }
}
