package org.pimfabric.lab.relay;

import java.nio.ByteBuffer;

/** One action of a flow or a bucket. {@code argument} is the port, the group, or the number of the field that is set. */
public record Action(int type, int argument, long value) {
    public static final int OUTPUT = 0;
    public static final int GROUP = 22;
    public static final int DECREMENT_TTL = 24;
    public static final int SET_FIELD = 25;
    static final int VLAN_FIELD = 6;
    static final int IN_PORT = 0xffff_fff8;
    static final int CONTROLLER = 0xffff_fffd;

    private static final int FIELD_OFFSET = 6;
    private static final int VALUE_OFFSET = 8;

    static Action of(ByteBuffer action) {
        int type = action.getChar(0);
        return type == SET_FIELD
                ? new Action(type, Byte.toUnsignedInt(action.get(FIELD_OFFSET)) >> 1, action.getChar(VALUE_OFFSET))
                : new Action(type, action.getInt(Integer.BYTES), 0);
    }

    boolean isOutputTo(int port) {
        return type == OUTPUT && argument == port;
    }
}
