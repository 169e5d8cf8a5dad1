package org.pimfabric.packet.autorp;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;

/** A mapping agent's list of RPs, or a candidate RP's announcement, which has the same format. */
@AutoValue
public abstract class AutoRpMessage {
    public static final int PORT = 496;
    /** Where candidate RPs send announcements. */
    public static final Address ANNOUNCE_GROUP = Address.parse("224.0.1.39");
    /** Where mapping agents send mappings. */
    public static final Address DISCOVERY_GROUP = Address.parse("224.0.1.40");

    private static final int VERSION = 1;
    private static final int ANNOUNCEMENT = 1;
    private static final int MAPPING = 2;

    AutoRpMessage() {}

    public static AutoRpMessage mapping(int holdtimeSeconds, List<Rp> rps) {
        return new AutoValue_AutoRpMessage(true, holdtimeSeconds, List.copyOf(rps));
    }

    public static AutoRpMessage announcement(int holdtimeSeconds, List<Rp> rps) {
        return new AutoValue_AutoRpMessage(false, holdtimeSeconds, List.copyOf(rps));
    }

    /** Whether the packet is one for {@link #decode}, whatever group it goes to. */
    public static boolean carriedBy(IpPacket packet) {
        return packet.family() == Family.IPV4 && UdpDatagram.isToPort(packet, PORT);
    }

    public static Decoded<AutoRpMessage> decode(IpPacket packet) {
        if (!carriedBy(packet)) {
            return Decoded.failure(Reason.UNKNOWN_TYPE, "not an IPv4 datagram to UDP port " + PORT);
        }
        return UdpDatagram.decode(packet)
                .then(datagram -> MalformedException.catching(() -> read(new ByteReader(datagram.payload()))));
    }

    private static AutoRpMessage read(ByteReader in) {
        int versionAndType = in.u8("Auto-RP version");
        int type = versionAndType & 0xf;
        if ((versionAndType >> 4) != VERSION) {
            throw new MalformedException(Reason.BAD_VERSION, "Auto-RP version " + (versionAndType >> 4));
        }
        if (type != ANNOUNCEMENT && type != MAPPING) {
            throw new MalformedException(Reason.UNKNOWN_TYPE, "Auto-RP type " + type);
        }
        int count = in.u8("RP count");
        int holdtime = in.u16("holdtime");
        in.skip(4, "reserved field");
        List<Rp> rps = in.list(count, () -> Rp.read(in));
        return type == MAPPING ? mapping(holdtime, rps) : announcement(holdtime, rps);
    }

    /** False for an announcement, which only mapping agents act on. */
    public abstract boolean isMapping();

    /** 0 means for ever. */
    public abstract int holdtimeSeconds();

    public abstract List<Rp> rps();

    /** The message in a packet to its well-known group. */
    public final IpPacket toPacket(Address source, int ttl) {
        ByteWriter out = new ByteWriter().u8((VERSION << 4) | (isMapping() ? MAPPING : ANNOUNCEMENT));
        out.u8(rps().size()).u16(holdtimeSeconds()).u32(0);
        for (Rp rp : rps()) {
            out.address(rp.address()).u8(rp.pimVersions()).u8(rp.ranges().size());
            for (Range range : rp.ranges()) {
                out.u8(range.negative() ? 1 : 0).u8(range.prefix().length());
                out.address(range.prefix().address());
            }
        }
        return UdpDatagram.of(PORT, PORT, out.toBytes())
                .toPacket(source, isMapping() ? DISCOVERY_GROUP : ANNOUNCE_GROUP, ttl);
    }

    /** An RP and the groups that it serves. */
    @AutoValue
    public abstract static class Rp {
        Rp() {}

        /** An RP that speaks PIM version 2. */
        public static Rp of(Address address, List<Range> ranges) {
            return new AutoValue_AutoRpMessage_Rp(address, 2, List.copyOf(ranges));
        }

        public abstract Address address();

        /** 0 if unknown, 1 or 2 for that version alone, 3 for both. */
        public abstract int pimVersions();

        public abstract List<Range> ranges();

        private static Rp read(ByteReader in) {
            Address address = in.address(Family.IPV4, "RP address");
            int pimVersions = in.u8("PIM version") & 3;
            List<Range> ranges = in.list(in.u8("group count"), () -> Range.read(in));
            return new AutoValue_AutoRpMessage_Rp(address, pimVersions, List.copyOf(ranges));
        }
    }

    /** A range as sent: it need not be multicast. */
    @AutoValue
    public abstract static class Range {
        Range() {}

        public static Range of(Prefix prefix, boolean negative) {
            return new AutoValue_AutoRpMessage_Range(prefix, negative);
        }

        public abstract Prefix prefix();

        /** Whether these groups are to have no RP, and so run in dense mode. */
        public abstract boolean negative();

        private static Range read(ByteReader in) {
            boolean negative = (in.u8("sign") & 1) != 0;
            int length = in.u8("mask length");
            if (length > Family.IPV4.bits()) {
                throw new MalformedException(Reason.BAD_MASK, "the group mask length is " + length);
            }
            return of(Prefix.of(in.address(Family.IPV4, "group prefix"), length), negative);
        }
    }
}
