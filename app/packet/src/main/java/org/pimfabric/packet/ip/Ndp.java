package org.pimfabric.packet.ip;

import com.google.auto.value.AutoValue;
import java.util.Optional;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** A Neighbor Solicitation or Neighbor Advertisement (RFC 4861 4.3, 4.4). */
@AutoValue
public abstract class Ndp {
    private static final int SOLICITATION = 135;
    private static final int ADVERTISEMENT = 136;
    private static final int SOURCE_MAC_OPTION = 1;
    private static final int TARGET_MAC_OPTION = 2;
    private static final int ROUTER = 0x80;
    private static final int SOLICITED = 0x40;
    private static final int OVERRIDE = 0x20;
    private static final int HOP_LIMIT = 255;
    private static final Prefix SOLICITED_NODES = Prefix.parse("ff02::1:ff00:0/104");

    Ndp() {}

    public static Ndp solicitation(Address target, Mac senderMac) {
        return new AutoValue_Ndp(true, target, Optional.of(senderMac), false, false, false);
    }

    /** Duplicate address detection's solicitation, to be sent from the unspecified address. */
    public static Ndp probe(Address target) {
        return new AutoValue_Ndp(true, target, Optional.empty(), false, false, false);
    }

    /** A router's advertisement of its own address. */
    public static Ndp advertisement(Address target, Mac targetMac, boolean solicited) {
        return new AutoValue_Ndp(false, target, Optional.of(targetMac), true, solicited, true);
    }

    /** The group to which solicitations for an address go (RFC 4291 2.7.1). */
    public static Address solicitedNodeGroup(Address target) {
        byte[] group = SOLICITED_NODES.address().toBytes();
        System.arraycopy(target.toBytes(), 13, group, 13, 3);
        return Address.of(group);
    }

    /** The link-local address that an interface derives from its MAC (RFC 2464 4 and 5). */
    public static Address linkLocalAddress(Mac mac) {
        byte[] eui48 = mac.toBytes();
        byte[] address = Address.parse("fe80::ff:fe00:0").toBytes();
        System.arraycopy(eui48, 0, address, 8, 3);
        System.arraycopy(eui48, 3, address, 13, 3);
        address[8] = (byte) (address[8] ^ 0x02);
        return Address.of(address);
    }

    /** Whether the packet is one for {@link #decode}. */
    public static boolean carriedBy(IpPacket packet) {
        int type = packet.firstPayloadByte();
        return packet.family() == Family.IPV6
                && packet.protocol() == IpProtocol.ICMPV6
                && (type == SOLICITATION || type == ADVERTISEMENT);
    }

    /** Reads the message and makes the checks of RFC 4861 7.1. */
    public static Decoded<Ndp> decode(IpPacket packet) {
        if (!carriedBy(packet)) {
            return Decoded.failure(Reason.UNKNOWN_TYPE, "not a Neighbor Solicitation or Advertisement");
        }
        return MalformedException.catching(() -> {
            Ndp ndp = read(packet);
            require(packet.ttl() == HOP_LIMIT, "NDP from off the link: the hop limit is not 255");
            require(ndp.target().isUnicast(), "the NDP target is not a unicast address");
            require(!ndp.solicited() || !packet.destination().isMulticast(), "a solicited advertisement to a group");
            if (ndp.isSolicitation() && packet.source().isUnspecified()) {
                require(ndp.mac().isEmpty(), "a solicitation from :: with a source MAC option");
                require(SOLICITED_NODES.contains(packet.destination()), "a solicitation from :: to the wrong group");
            }
            return ndp;
        });
    }

    private static Ndp read(IpPacket packet) {
        byte[] message = packet.wholePayload();
        packet.controlChecksum().verify(message, message.length, "ICMPv6");
        ByteReader in = new ByteReader(message);
        boolean solicitation = in.u8("type") == SOLICITATION;
        require(in.u8("code") == 0, "the NDP code is not 0");
        in.skip(2, "checksum");
        int flags = in.u8("flags") & (solicitation ? 0 : 0xff);
        in.skip(3, "reserved field");
        Address target = in.address(Family.IPV6, "target address");
        Optional<Mac> mac = Optional.empty();
        while (in.remaining() > 0) {
            int type = in.u8("option type");
            int words = in.u8("option length");
            if (words == 0) {
                throw new MalformedException(Reason.BAD_LENGTH, "NDP option " + type + " has length 0");
            }
            byte[] value = in.bytes(words * 8 - 2, "option");
            if (type == macOption(solicitation) && value.length == Mac.BYTES) {
                mac = Optional.of(Mac.of(value));
            }
        }
        return new AutoValue_Ndp(
                solicitation, target, mac, (flags & ROUTER) != 0, (flags & SOLICITED) != 0, (flags & OVERRIDE) != 0);
    }

    private static int macOption(boolean solicitation) {
        return solicitation ? SOURCE_MAC_OPTION : TARGET_MAC_OPTION;
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new MalformedException(Reason.BAD_FIELD, fault);
        }
    }

    public abstract boolean isSolicitation();

    public abstract Address target();

    /** The sender's MAC in a solicitation, the target's in an advertisement. */
    public abstract Optional<Mac> mac();

    public abstract boolean router();

    public abstract boolean solicited();

    public abstract boolean override();

    public final IpPacket toPacket(Address source, Address destination) {
        ByteWriter out = new ByteWriter()
                .u8(isSolicitation() ? SOLICITATION : ADVERTISEMENT)
                .u8(0)
                .u16(0);
        out.u8((router() ? ROUTER : 0) | (solicited() ? SOLICITED : 0) | (override() ? OVERRIDE : 0));
        out.u8(0).u16(0).address(target());
        mac().ifPresent(mac -> out.u8(macOption(isSolicitation())).u8(1).bytes(mac.toBytes()));
        return IpPacket.builder(source, destination, IpProtocol.ICMPV6)
                .ttl(HOP_LIMIT)
                .trafficClass(IpPacket.NETWORK_CONTROL)
                .buildWithChecksum(out.toBytes());
    }
}
