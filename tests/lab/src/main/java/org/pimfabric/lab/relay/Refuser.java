package org.pimfabric.lab.relay;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Keeps from a switch what it is not to take. An error must reach the controller in its place among the switch's own
 * answers, so it travels to the switch and back inside an echo.
 */
public final class Refuser {
    public enum Manner {
        BY_ERROR,
        IN_SILENCE
    }

    private static final int HEADER = 8;
    private static final byte ECHO_REQUEST = 2;
    private static final byte ECHO_REPLY = 3;
    private static final int ERROR_XID = 0x7eee_eeee;

    private final AtomicInteger refusals = new AtomicInteger();
    private volatile Restrictions restrictions = Restrictions.NONE;
    private volatile Manner manner = Manner.BY_ERROR;

    public void set(Restrictions changed, Manner how) {
        manner = how;
        restrictions = changed;
    }

    public int refusals() {
        return refusals.get();
    }

    /** Returns what the switch gets in place of a message, which may be nothing. */
    public byte[] toSwitch(byte[] message) {
        SwitchError error = restrictions.equals(Restrictions.NONE)
                ? null
                : Addition.in(message).map(restrictions::refusalOf).orElse(null);
        if (error == null) {
            return message;
        }
        refusals.incrementAndGet();
        if (manner == Manner.IN_SILENCE) {
            return new byte[0];
        }
        byte[] answer = error.about(message);
        return ByteBuffer.allocate(HEADER + answer.length)
                .put(message[0])
                .put(ECHO_REQUEST)
                .putShort((short) (HEADER + answer.length))
                .putInt(ERROR_XID)
                .put(answer)
                .array();
    }

    public byte[] toController(byte[] message) {
        boolean carriesError =
                message[1] == ECHO_REPLY && ByteBuffer.wrap(message).getInt(Integer.BYTES) == ERROR_XID;
        return carriesError ? Arrays.copyOfRange(message, HEADER, message.length) : message;
    }
}
