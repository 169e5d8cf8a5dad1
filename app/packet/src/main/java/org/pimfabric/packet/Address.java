package org.pimfabric.packet;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** An immutable IPv4 or IPv6 address. Addresses sort by family, IPv4 first, then as unsigned numbers. */
public abstract class Address implements Comparable<Address> {
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    /** It has a class of its own to be half the size, as each route holds two. */
    private static final class Four extends Address {
        private final int bits;

        Four(int bits) {
            this.bits = bits;
        }

        @Override
        public Family family() {
            return Family.IPV4;
        }

        @Override
        long high() {
            return (long) bits << Integer.SIZE;
        }

        @Override
        long low() {
            return 0;
        }
    }

    private static final class Six extends Address {
        private final long high;
        private final long low;

        Six(long high, long low) {
            this.high = high;
            this.low = low;
        }

        @Override
        public Family family() {
            return Family.IPV6;
        }

        @Override
        long high() {
            return high;
        }

        @Override
        long low() {
            return low;
        }
    }

    private Address() {}

    static Address of(Family family, long high, long low) {
        return family == Family.IPV4 ? new Four((int) (high >>> Integer.SIZE)) : new Six(high, low);
    }

    /**
     * Reads a dotted quad or any IPv6 spelling of RFC 4291 2.2. Never looks a name up.
     *
     * @throws IllegalArgumentException saying what is wrong with the text
     */
    public static Address parse(String text) {
        return of(AddressText.parse(text));
    }

    /** The address with these 4 or 16 bytes, in network order. */
    public static Address of(byte[] bytes) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (bytes.length == Family.IPV4.bytes()) {
            return new Four(buffer.getInt());
        }
        if (bytes.length == Family.IPV6.bytes()) {
            return new Six(buffer.getLong(), buffer.getLong());
        }
        throw new IllegalArgumentException("an IP address has 4 or 16 bytes, not " + bytes.length);
    }

    public abstract Family family();

    /** The address starts at the top bit of this half in both families, so that one mask serves both. */
    abstract long high();

    abstract long low();

    /** A fresh copy of the address in network order. */
    public final byte[] toBytes() {
        byte[] bytes = ByteBuffer.allocate(16).putLong(high()).putLong(low()).array();
        return family() == Family.IPV6 ? bytes : Arrays.copyOf(bytes, family().bytes());
    }

    public final boolean isMulticast() {
        return family() == Family.IPV4 ? top(4) == 0xe : top(8) == 0xff;
    }

    public final boolean isUnspecified() {
        return high() == 0 && low() == 0;
    }

    /** Whether this is a link-local unicast address: in 169.254.0.0/16 or fe80::/10. */
    public final boolean isLinkLocal() {
        return family() == Family.IPV4 ? top(16) == 0xa9fe : top(10) == (0xfe80 >> 6);
    }

    /** Whether this is a group that routers forward: outside 224.0.0.0/24, or of an IPv6 scope above link-local. */
    public final boolean isRoutableGroup() {
        return isMulticast() && (family() == Family.IPV4 ? top(24) != 0xe00000 : (top(16) & 0xf) > 2);
    }

    /**
     * Whether a packet on a wire may have this source: it is not multicast, loopback, unspecified, in 0.0.0.0/8 or the
     * IPv4 broadcast address. Link-local addresses count as unicast.
     */
    public final boolean isUnicast() {
        if (isMulticast()) {
            return false;
        }
        if (family() == Family.IPV4) {
            return top(8) != 0 && top(8) != 127 && top(32) != 0xffff_ffffL;
        }
        return high() != 0 || (low() != 0 && low() != 1);
    }

    /** This address with every bit after the first {@code length} cleared. */
    final Address masked(int length) {
        return of(family(), high() & leadingOnes(length), low() & leadingOnes(length - Long.SIZE));
    }

    private static long leadingOnes(int count) {
        return count <= 0 ? 0 : -1L << Math.max(0, Long.SIZE - count);
    }

    private long top(int bits) {
        return high() >>> (Long.SIZE - bits);
    }

    @Override
    public final int compareTo(Address other) {
        if (family() != other.family()) {
            return family().compareTo(other.family());
        }
        return high() != other.high()
                ? Long.compareUnsigned(high(), other.high())
                : Long.compareUnsigned(low(), other.low());
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        if (!(other instanceof Address)) {
            return false;
        }
        Address that = (Address) other;
        return high() == that.high() && low() == that.low() && family() == that.family();
    }

    /** Mixed well, so that keys made of consecutive sources and groups do not collide; the same in every run. */
    @Override
    public final int hashCode() {
        return Long.hashCode(mix(mix(high()) + low()));
    }

    private static long mix(long value) {
        long product = (value ^ (value >>> 32)) * GOLDEN_RATIO;
        return (product ^ (product >>> 29)) * GOLDEN_RATIO;
    }

    /** A dotted quad, or the IPv6 text of RFC 5952. */
    @Override
    public final String toString() {
        return AddressText.format(toBytes());
    }
}
