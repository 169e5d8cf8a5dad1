package org.pimfabric.packet.bytes;

import java.util.function.Supplier;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Reason;

/** Unwinds a parser at the first fault. It never leaves a codec: {@link #catching} turns it into a result. */
public final class MalformedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Reason reason;
    private final String detail;

    public MalformedException(Reason reason, String detail) {
        // No stack trace, so that a flood of bad packets costs no more than one of good packets.
        super(detail, null, false, false);
        this.reason = reason;
        this.detail = detail;
    }

    /** Runs a parser and returns its value or its fault. */
    public static <T> Decoded<T> catching(Supplier<T> parser) {
        try {
            return Decoded.of(parser.get());
        } catch (MalformedException fault) {
            return Decoded.failure(fault.reason, fault.detail);
        }
    }
}
