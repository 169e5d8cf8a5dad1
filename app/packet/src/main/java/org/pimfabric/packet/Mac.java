package org.pimfabric.packet;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** An immutable Ethernet address. */
public final class Mac {
    public static final int BYTES = 6;
    public static final Mac BROADCAST = new Mac(0xffff_ffff_ffffL);
    public static final Mac ZERO = new Mac(0);

    private static final Pattern TEXT = Pattern.compile("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}");

    private final long bits;

    private Mac(long bits) {
        this.bits = bits;
    }

    /**
     * Reads six pairs of hexadecimal digits with colons or hyphens between them.
     *
     * @throws IllegalArgumentException for any other text
     */
    public static Mac parse(String text) {
        if (!TEXT.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a MAC address such as 02:00:00:00:00:01");
        }
        return new Mac(Long.parseLong(text.replaceAll("[:-]", ""), 16));
    }

    public static Mac of(byte[] bytes) {
        if (bytes.length != BYTES) {
            throw new IllegalArgumentException("a MAC address has 6 bytes, not " + bytes.length);
        }
        long bits = 0;
        for (byte octet : bytes) {
            bits = (bits << 8) | (octet & 0xff);
        }
        return new Mac(bits);
    }

    /** Where frames for this group go: RFC 1112 6.4 and RFC 2464 7. */
    public static Mac forGroup(Address group) {
        if (!group.isMulticast()) {
            throw new IllegalArgumentException(group + " is not a multicast address");
        }
        long tail = Integer.toUnsignedLong(
                ByteBuffer.wrap(group.toBytes()).getInt(group.family().bytes() - Integer.BYTES));
        return new Mac(
                group.family() == Family.IPV4 ? 0x0100_5e00_0000L | (tail & 0x7f_ffff) : 0x3333_0000_0000L | tail);
    }

    public byte[] toBytes() {
        return Arrays.copyOfRange(ByteBuffer.allocate(Long.BYTES).putLong(bits).array(), 2, Long.BYTES);
    }

    /** True for the broadcast address too. */
    public boolean isMulticast() {
        return ((bits >> 40) & 1) != 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Mac && bits == ((Mac) other).bits;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(bits);
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(":");
        for (byte octet : toBytes()) {
            text.add(String.format("%02x", octet));
        }
        return text.toString();
    }
}
