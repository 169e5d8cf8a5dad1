package org.pimfabric.packet.bytes;

import java.nio.ByteBuffer;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;

/** The Internet checksum (RFC 1071), with or without a pseudo-header. */
public final class Checksum {
    /** The checksum of a message alone. */
    public static final Checksum PLAIN = new Checksum(0, false);

    private final long pseudoHeaderSum;
    private final boolean coversLength;

    private Checksum(long pseudoHeaderSum, boolean coversLength) {
        this.pseudoHeaderSum = pseudoHeaderSum;
        this.coversLength = coversLength;
    }

    /** The checksum with the pseudo-header of RFC 768 or RFC 8200 8.1. */
    public static Checksum withPseudoHeader(Address source, Address destination, int protocol) {
        int size = source.family().bytes();
        return new Checksum(sum(source.toBytes(), size) + sum(destination.toBytes(), size) + protocol, true);
    }

    /** The checksum of PIM, IGMP, MLD and ICMP, which covers a pseudo-header only in IPv6. */
    public static Checksum ofControlMessage(Address source, Address destination, int protocol) {
        return source.family() == Family.IPV4 ? PLAIN : withPseudoHeader(source, destination, protocol);
    }

    /** Whether the first {@code length} bytes, which include their checksum field, are intact. */
    public boolean holds(byte[] message, int length) {
        return compute(message, length) == 0;
    }

    /** Throws a {@link MalformedException} unless the first {@code length} bytes are intact. */
    public void verify(byte[] message, int length, String what) {
        if (!holds(message, length)) {
            throw new MalformedException(Reason.BAD_CHECKSUM, "the " + what + " checksum is wrong");
        }
    }

    /** Sets the field at {@code offset} to the checksum of the first {@code length} bytes. */
    public void fill(byte[] message, int length, int offset) {
        ByteBuffer.wrap(message).putShort(offset, (short) 0).putShort(offset, (short) compute(message, length));
    }

    private int compute(byte[] message, int length) {
        long sum = pseudoHeaderSum + (coversLength ? length : 0) + sum(message, length);
        while (sum > 0xffff) {
            sum = (sum & 0xffff) + (sum >>> 16);
        }
        return (int) sum ^ 0xffff;
    }

    private static long sum(byte[] bytes, int length) {
        long sum = 0;
        for (int i = 0; i < length; i++) {
            sum += (bytes[i] & 0xffL) << (i % 2 == 0 ? 8 : 0);
        }
        return sum;
    }
}
