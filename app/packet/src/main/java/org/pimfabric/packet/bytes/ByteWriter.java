package org.pimfabric.packet.bytes;

import java.io.ByteArrayOutputStream;
import org.pimfabric.packet.Address;

/** Writes unsigned big-endian fields. A value that does not fit is the caller's bug, and throws rather than wraps. */
public final class ByteWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream(64);

    public ByteWriter u8(int value) {
        return unsigned(value, 1);
    }

    public ByteWriter u16(int value) {
        return unsigned(value, 2);
    }

    public ByteWriter u32(long value) {
        return unsigned(value, 4);
    }

    /** Writes a field whose top bit is a flag and whose other bits are a number. */
    public ByteWriter flagAnd(boolean flag, long value, int byteCount) {
        int valueBits = byteCount * Byte.SIZE - 1;
        checkFits(value, valueBits);
        return unsigned((flag ? 1L << valueBits : 0) | value, byteCount);
    }

    public ByteWriter address(Address address) {
        return bytes(address.toBytes());
    }

    public ByteWriter bytes(byte[] value) {
        bytes.writeBytes(value);
        return this;
    }

    public byte[] toBytes() {
        return bytes.toByteArray();
    }

    private ByteWriter unsigned(long value, int byteCount) {
        checkFits(value, byteCount * Byte.SIZE);
        for (int shift = (byteCount - 1) * Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            bytes.write((int) (value >>> shift));
        }
        return this;
    }

    private static void checkFits(long value, int bits) {
        if ((value >>> bits) != 0) {
            throw new IllegalArgumentException(value + " does not fit an unsigned field of " + bits + " bits");
        }
    }
}
