package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** RFC 7761 4.9.1: a group or a range of groups. */
@AutoValue
public abstract class EncodedGroup {
    private static final int BIDIRECTIONAL = 0x80;
    private static final int ADMIN_SCOPE = 0x01;

    EncodedGroup() {}

    /** One group. */
    public static EncodedGroup of(Address group) {
        return of(Prefix.host(group));
    }

    public static EncodedGroup of(Prefix range) {
        return of(range, false, false);
    }

    public static EncodedGroup of(Prefix range, boolean bidirectional, boolean adminScope) {
        return new AutoValue_EncodedGroup(range.address(), range.length(), bidirectional, adminScope);
    }

    /** The size on the wire. */
    public static int size(Family family) {
        return 4 + family.bytes();
    }

    /** The address as it was sent, which may have bits set beyond the mask. */
    public abstract Address address();

    public abstract int maskLength();

    /** The B bit: the range uses BIDIR-PIM. */
    public abstract boolean bidirectional();

    /** The Z bit: the range is an administrative scope zone. */
    public abstract boolean adminScope();

    public final Prefix range() {
        return Prefix.of(address(), maskLength());
    }

    public final boolean isSingleGroup() {
        return maskLength() == address().family().bits();
    }

    static EncodedGroup read(ByteReader in) {
        Family family = EncodedUnicast.readFamily(in, "group");
        int flags = in.u8("group");
        int maskLength = EncodedUnicast.readMaskLength(in, family, "group mask length");
        return new AutoValue_EncodedGroup(
                in.address(family, "group"), maskLength, (flags & BIDIRECTIONAL) != 0, (flags & ADMIN_SCOPE) != 0);
    }

    static EncodedGroup read(ByteReader in, Family expected) {
        EncodedGroup group = read(in);
        EncodedUnicast.requireFamily(group.address(), expected, "group");
        return group;
    }

    /** Reads the group of a message that is about exactly one. */
    static Address readSingle(ByteReader in, Family expected) {
        EncodedGroup group = read(in, expected);
        requireMulticast(group.address());
        if (!group.isSingleGroup()) {
            throw new MalformedException(Reason.BAD_MASK, "the range " + group.range() + " where one group belongs");
        }
        return group.address();
    }

    static void requireMulticast(Address group) {
        if (!group.isMulticast()) {
            throw new MalformedException(Reason.BAD_GROUP, "the group " + group + " is not a multicast address");
        }
    }

    final void write(ByteWriter out) {
        int flags = (bidirectional() ? BIDIRECTIONAL : 0) | (adminScope() ? ADMIN_SCOPE : 0);
        EncodedUnicast.writeFamily(out, address()).u8(flags).u8(maskLength()).address(address());
    }

    @Override
    public final String toString() {
        return address() + "/" + maskLength() + (bidirectional() ? " B" : "") + (adminScope() ? " Z" : "");
    }
}
