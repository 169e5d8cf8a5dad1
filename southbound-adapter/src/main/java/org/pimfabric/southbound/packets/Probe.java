package org.pimfabric.southbound.packets;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.ProbeRules;
import org.pimfabric.packet.Mac;

/** A probe that has come back to the controller. */
public final class Probe extends SwitchReport {
    private static final int ETHER_TYPE_OFFSET = 12;
    private static final int FRAME_LENGTH = 60;
    private static final Mac SOURCE = Mac.parse("0a:00:00:00:00:01");

    /** The port by which it came into the switch that sent it up. */
    public final Port heardAt;

    /** A secret of the sender's, which differs for each port that it probes. */
    public final long token;

    public final long round;

    Probe(Port heardAt, long token, long round) {
        this.heardAt = heardAt;
        this.token = token;
        this.round = round;
    }

    static byte[] frame(Mac destination, long token, long round) {
        return ByteBuffer.allocate(FRAME_LENGTH)
                .put(destination.toBytes())
                .put(SOURCE.toBytes())
                .putShort((short) ProbeRules.ETHER_TYPE)
                .putLong(token)
                .putLong(round)
                .array();
    }

    /** Returns null for any other frame. */
    static @Nullable Probe in(byte[] frame, Port heardAt) {
        ByteBuffer bytes = ByteBuffer.wrap(frame);
        if (frame.length < FRAME_LENGTH
                || bytes.position(ETHER_TYPE_OFFSET).getChar() != ProbeRules.ETHER_TYPE
                || !Mac.of(Arrays.copyOfRange(frame, Mac.BYTES, 2 * Mac.BYTES)).equals(SOURCE)) {
            return null;
        }
        return new Probe(heardAt, bytes.getLong(), bytes.getLong());
    }

    @Override
    public Arrival.Kind kind() {
        return Arrival.Kind.HELLO;
    }

    @Override
    void writeTo(ByteArrayDataOutput out) {
        out.writeByte(PROBE);
        out.writeUTF(heardAt.device());
        out.writeLong(heardAt.number());
        out.writeLong(token);
        out.writeLong(round);
    }

    static Probe read(ByteArrayDataInput in) {
        return new Probe(Port.of(in.readUTF(), in.readLong()), in.readLong(), in.readLong());
    }
}
