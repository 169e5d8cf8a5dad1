package org.pimfabric.packet.pim;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** RFC 7761 4.9.1: the encoded unicast address, and the two bytes with which every encoded address starts. */
final class EncodedUnicast {
    private static final int NATIVE_IPV4 = 0x0100;
    private static final int NATIVE_IPV6 = 0x0200;

    private EncodedUnicast() {}

    static int size(Family family) {
        return 2 + family.bytes();
    }

    static Address read(ByteReader in, String field) {
        return in.address(readFamily(in, field), field);
    }

    static Address read(ByteReader in, Family expected, String field) {
        Address address = read(in, field);
        requireFamily(address, expected, field);
        return address;
    }

    static void write(ByteWriter out, Address address) {
        writeFamily(out, address).address(address);
    }

    static Family readFamily(ByteReader in, String field) {
        return familyOf(in.u16(field), field);
    }

    /** Takes the family and the encoding type as one number. */
    static Family familyOf(int code, String field) {

        if (code != NATIVE_IPV4 && code != NATIVE_IPV6) {
            throw new MalformedException(
                    Reason.BAD_ADDRESS,
                    "the " + field + " has address family " + (code >> 8) + " and encoding " + (code & 0xff));
        }
        return code == NATIVE_IPV4 ? Family.IPV4 : Family.IPV6;
    }

    static ByteWriter writeFamily(ByteWriter out, Address address) {
        return out.u16(address.family() == Family.IPV4 ? NATIVE_IPV4 : NATIVE_IPV6);
    }

    static void requireFamily(Address address, Family expected, String field) {
        if (address.family() != expected) {
            throw new MalformedException(
                    Reason.WRONG_FAMILY, "the " + field + " is " + address + " in an " + expected + " packet");
        }
    }

    /** Reads a mask length, which may not be longer than an address. */
    static int readMaskLength(ByteReader in, Family family, String field) {
        int length = in.u8(field);
        if (length > family.bits()) {
            throw new MalformedException(Reason.BAD_MASK, "the " + field + " is " + length + " for " + family);
        }
        return length;
    }
}
