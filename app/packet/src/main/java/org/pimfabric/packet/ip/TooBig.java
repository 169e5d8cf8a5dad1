package org.pimfabric.packet.ip;

import com.google.auto.value.AutoValue;
import java.util.Arrays;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** ICMP Fragmentation Needed (RFC 1191 4) or ICMPv6 Packet Too Big (RFC 4443 3.2). */
@AutoValue
public abstract class TooBig {
    private static final int IPV4_TYPE_AND_CODE = 0x0304;
    private static final int IPV6_TYPE = 2;
    private static final int HEADER_LENGTH = 8;

    TooBig() {}

    /** The error that tells the sender of {@code offender} to keep to {@code mtu}, from our address {@code from}. */
    public static IpPacket encode(Address from, IpPacket offender, int mtu) {
        boolean ipv4 = offender.family() == Family.IPV4;
        // Quote as much as fits in the longest error allowed: RFC 1812 4.3.2.3, RFC 4443 2.4.
        int room = (ipv4 ? 576 : 1280) - offender.family().ipHeaderLength() - HEADER_LENGTH;
        ByteWriter out = new ByteWriter().u16(ipv4 ? IPV4_TYPE_AND_CODE : IPV6_TYPE << 8);
        out.u16(0).u32(mtu).bytes(Arrays.copyOf(offender.toBytes(), Math.min(room, offender.length())));
        return IpPacket.builder(from, offender.source(), ipv4 ? IpProtocol.ICMP : IpProtocol.ICMPV6)
                .trafficClass(IpPacket.NETWORK_CONTROL)
                .buildWithChecksum(out.toBytes());
    }

    /** Whether the packet is one for {@link #decode}. */
    public static boolean carriedBy(IpPacket packet) {
        if (packet.family() == Family.IPV6) {
            return packet.protocol() == IpProtocol.ICMPV6 && packet.firstPayloadByte() == IPV6_TYPE;
        }
        return packet.protocol() == IpProtocol.ICMP
                && packet.fragmentOffset() == 0
                && packet.payloadLength() >= 2
                && new ByteReader(packet.payload()).u16("type and code") == IPV4_TYPE_AND_CODE;
    }

    public static Decoded<TooBig> decode(IpPacket packet) {
        if (!carriedBy(packet)) {
            return Decoded.failure(Reason.UNKNOWN_TYPE, "not Fragmentation Needed or Packet Too Big");
        }
        return MalformedException.catching(() -> {
            byte[] message = packet.wholePayload();
            packet.controlChecksum().verify(message, message.length, "ICMP");
            ByteReader in = new ByteReader(message);
            in.skip(4, "ICMP header");
            long field = in.u32("MTU");
            long mtu = packet.family() == Family.IPV4 ? field & 0xffff : Math.min(field, Integer.MAX_VALUE);
            return new AutoValue_TooBig((int) mtu, IpPacket.wrap(in.rest()));
        });
    }

    /** The MTU of the link that the packet did not fit, as the sender states it. */
    public abstract int mtu();

    /** The start of the packet that did not fit. */
    public abstract IpPacket offender();
}
