package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.Checksum;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;

/** RFC 7761 4.9.3. */
@AutoValue
public abstract class Register extends PimMessage {
    /** The PIM header and the flags: what stands before the data packet, and all that the checksum covers. */
    static final int PREAMBLE_LENGTH = 8;

    private static final long BORDER = 1L << 31;
    static final long NULL_REGISTER = 1L << 30;

    Register() {}

    /** Carries a data packet as it is: the caller has decremented its TTL. */
    public static Register of(IpPacket packet) {
        return new AutoValue_Register(false, false, packet);
    }

    /** A Null-Register, with the dummy header that the RFC gives for the family. */
    public static Register probe(Address source, Address group) {
        IpPacket.Builder dummy = IpPacket.builder(source, group, IpProtocol.PIM);
        return new AutoValue_Register(
                false,
                true,
                source.family() == Family.IPV4
                        ? dummy.build(new byte[0])
                        : dummy.buildWithChecksum(new byte[HEADER_LENGTH]));
    }

    /** How many bytes encapsulation adds to a data packet, the outer IP header included. */
    public static int overhead(Family family) {
        return family.ipHeaderLength() + PREAMBLE_LENGTH;
    }

    /** The B bit of RFC 4601, which RFC 7761 retired. */
    public abstract boolean border();

    /** The N bit. */
    public abstract boolean isNull();

    /** The data packet. In a Null-Register it is a dummy of our own making, whatever dummy was sent. */
    public abstract IpPacket packet();

    public final Address source() {
        return packet().source();
    }

    public final Address group() {
        return packet().destination();
    }

    public final Register withBorder(boolean border) {
        return new AutoValue_Register(border, isNull(), packet());
    }

    @Override
    public final PimType type() {
        return PimType.REGISTER;
    }

    static Register read(ByteReader in, Family family) {
        long flags = in.u32("Register flags");
        Register register = (flags & NULL_REGISTER) != 0 ? readDummy(in.rest(), family) : readData(in.rest());
        EncodedUnicast.requireFamily(register.group(), family, "group");
        EncodedGroup.requireMulticast(register.group());
        return register.withBorder((flags & BORDER) != 0);
    }

    private static Register readData(byte[] bytes) {
        Decoded<IpPacket> packet = IpPacket.decode(bytes);
        if (!packet.isOk()) {
            throw new MalformedException(packet.reason(), "in the registered packet: " + packet.detail());
        }
        return of(packet.value());
    }

    /** Routers fill the dummy header in loosely, and the RFC has us check nothing in it but a checksum. */
    private static Register readDummy(byte[] bytes, Family family) {
        boolean ipv4 = family == Family.IPV4;
        ByteReader in = new ByteReader(bytes);
        byte[] fields = in.bytes(family.ipHeaderLength() - 2 * family.bytes(), "dummy IP header");
        Address source = in.address(family, "dummy IP header");
        Address group = in.address(family, "dummy IP header");
        if (ipv4 && (fields[10] != 0 || fields[11] != 0)) {
            int claimed = Math.min((fields[0] & 0xf) * 4, bytes.length);
            Checksum.PLAIN.verify(bytes, Math.max(claimed, family.ipHeaderLength()), "dummy IP header");
        } else if (!ipv4 && fields[6] == IpProtocol.PIM && in.remaining() >= HEADER_LENGTH) {
            Checksum.withPseudoHeader(source, group, IpProtocol.PIM)
                    .verify(in.rest(), HEADER_LENGTH, "dummy PIM header");
        }
        return probe(source, group);
    }

    @Override
    final void writeBody(ByteWriter out) {
        out.u32((border() ? BORDER : 0) | (isNull() ? NULL_REGISTER : 0)).bytes(packet().toBytes());
    }
}
