package org.pimfabric.packet.pim;

import org.pimfabric.packet.bytes.ByteWriter;

/** A PIM message. {@link #type} tells the subclass; Graft and Graft-Ack are {@link JoinPrune}s. */
public abstract class PimMessage {
    /** The length of the header that all types share. */
    public static final int HEADER_LENGTH = 4;
    /** The holdtime that never runs out. */
    public static final int HOLD_FOREVER = 0xffff;

    PimMessage() {}

    public abstract PimType type();

    /** The header's second byte. */
    int headerFlags() {
        return 0;
    }

    /** Writes what follows the header. */
    abstract void writeBody(ByteWriter out);
}
