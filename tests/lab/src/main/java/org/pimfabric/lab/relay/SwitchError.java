package org.pimfabric.lab.relay;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The errors that the relay can give, with their types and codes (OpenFlow 1.3.5, 7.4.4). */
public enum SwitchError {
    /** Stock ONOS takes this for success. */
    BAD_REQUEST(1, 1),
    BAD_ACTION(2, 0),
    UNSUPPORTED_INSTRUCTION(3, 1),
    TABLE_FULL(5, 1),
    BAD_TABLE(5, 2),
    INVALID_GROUP(6, 1),
    CHAINING_UNSUPPORTED(6, 5),
    BAD_GROUP_TYPE(6, 10),
    BAD_METER(12, 4);

    private static final byte ERROR = 1;
    private static final int HEADER = 12;
    private static final int QUOTED = 64;

    private final int type;
    private final int code;

    SwitchError(int type, int code) {
        this.type = type;
        this.code = code;
    }

    byte[] about(byte[] request) {
        int quoted = Math.min(QUOTED, request.length);
        return ByteBuffer.allocate(HEADER + quoted)
                .put(request[0])
                .put(ERROR)
                .putShort((short) (HEADER + quoted))
                .put(request, Integer.BYTES, Integer.BYTES)
                .putShort((short) type)
                .putShort((short) code)
                .put(request, 0, quoted)
                .array();
    }

    public @Nullable SwitchError when(boolean refused) {
        return refused ? this : null;
    }
}
