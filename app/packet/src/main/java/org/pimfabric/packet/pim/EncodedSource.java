package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** RFC 7761 4.9.1: an entry in a list of joins or prunes. Its mask is always the full length of the address. */
@AutoValue
public abstract class EncodedSource {
    private static final int SPARSE = 4;
    private static final int WILDCARD = 2;
    private static final int RPT = 1;
    private static final int ENCODING_WITH_ATTRIBUTES = 1;
    private static final int LAST_ATTRIBUTE = 0x40;

    EncodedSource() {}

    public static EncodedSource of(Address address, boolean sparse, boolean wildcard, boolean rpt) {
        return new AutoValue_EncodedSource(address, sparse, wildcard, rpt);
    }

    /** An (S,G) entry of sparse mode. */
    public static EncodedSource sourceTree(Address source) {
        return of(source, true, false, false);
    }

    /** A (*,G) entry, or (*,*,RP) under the range of all groups. */
    public static EncodedSource sharedTree(Address rp) {
        return of(rp, true, true, true);
    }

    /** An (S,G,rpt) entry. */
    public static EncodedSource onSharedTree(Address source) {
        return of(source, true, false, true);
    }

    /** An (S,G) entry of dense mode, which sets no bit (RFC 3973 4.7.4). */
    public static EncodedSource dense(Address source) {
        return of(source, false, false, false);
    }

    /** The size on the wire. */
    public static int size(Family family) {
        return 4 + family.bytes();
    }

    /** The source, or the RP in a wildcard entry. */
    public abstract Address address();

    /** The S bit. */
    public abstract boolean sparse();

    /** The WC bit. */
    public abstract boolean wildcard();

    /** The RPT bit. */
    public abstract boolean rpt();

    static EncodedSource read(ByteReader in) {
        int code = in.u16("source");
        boolean hasAttributes = (code & 0xff) == ENCODING_WITH_ATTRIBUTES;
        Family family = EncodedUnicast.familyOf(hasAttributes ? code - ENCODING_WITH_ATTRIBUTES : code, "source");
        int flags = in.u8("source");
        int maskLength = in.u8("source");
        Address address = in.address(family, "source");
        if (hasAttributes) {
            skipAttributes(in);
        }
        if (maskLength != family.bits()) {
            throw new MalformedException(Reason.BAD_MASK, "the source " + address + " has mask length " + maskLength);
        }
        return of(address, (flags & SPARSE) != 0, (flags & WILDCARD) != 0, (flags & RPT) != 0);
    }

    /** RFC 5384 3.4.1. We understand no attribute, but the entry and those after it still count. */
    private static void skipAttributes(ByteReader in) {
        int flagsAndType;
        do {
            flagsAndType = in.u8("Join attribute");
            in.skip(in.u8("Join attribute"), "Join attribute");
        } while ((flagsAndType & LAST_ATTRIBUTE) == 0);
    }

    final void write(ByteWriter out) {
        int flags = (sparse() ? SPARSE : 0) | (wildcard() ? WILDCARD : 0) | (rpt() ? RPT : 0);
        EncodedUnicast.writeFamily(out, address()).u8(flags);
        out.u8(address().family().bits()).address(address());
    }

    @Override
    public final String toString() {
        return address() + "(" + (sparse() ? "S" : "") + (wildcard() ? "W" : "") + (rpt() ? "R" : "") + ")";
    }
}
