package org.pimfabric.packet.ip;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.Checksum;
import org.pimfabric.packet.bytes.MalformedException;

/** An immutable IPv4 or IPv6 packet. It keeps its bytes, so forwarding changes nothing that it does not mean to. */
public final class IpPacket {
    public static final int DEFAULT_TTL = 64;
    /** DSCP CS6, which routing protocols use, as a traffic class. */
    public static final int NETWORK_CONTROL = 0xc0;

    private final byte[] bytes;
    private final IpHeader header;

    private IpPacket(byte[] bytes, IpHeader header) {
        this.bytes = bytes;
        this.header = header;
    }

    /** Reads a packet of either family, and leaves out what follows it, such as Ethernet padding. */
    public static Decoded<IpPacket> decode(byte[] bytes) {
        return MalformedException.catching(() -> {
            IpHeader header = IpHeader.parse(bytes);
            header.verify(bytes);
            return new IpPacket(Arrays.copyOf(bytes, header.packetLength), header);
        });
    }

    /**
     * Reads the headers of a packet that may be cut short or damaged, as in an ICMP error or a capture. The result is
     * for telling what the packet was, never for acting on or forwarding.
     */
    public static Decoded<IpPacket> decodeExcerpt(byte[] bytes) {
        return MalformedException.catching(() -> wrap(bytes.clone()));
    }

    /** Starts a packet with TTL 64, traffic class 0 and no options. */
    public static Builder builder(Address source, Address destination, int protocol) {
        return new Builder(source, destination, protocol);
    }

    /** Takes over bytes that this package made. */
    static IpPacket wrap(byte[] bytes) {
        return new IpPacket(bytes, IpHeader.parse(bytes));
    }

    /** Takes over bytes that this package made or changed, and sets their IPv4 header checksum. */
    static IpPacket seal(byte[] bytes) {
        IpPacket packet = wrap(bytes);
        if (packet.family() == Family.IPV4) {
            Checksum.PLAIN.fill(bytes, packet.headerLength(), IpHeader.IPV4_CHECKSUM_OFFSET);
        }
        return packet;
    }

    public Family family() {
        return header.source.family();
    }

    public Address source() {
        return header.source;
    }

    public Address destination() {
        return header.destination;
    }

    /** The TTL or hop limit. */
    public int ttl() {
        return header.ttl;
    }

    /** The type-of-service or traffic class byte: DSCP and ECN together. */
    public int trafficClass() {
        return header.trafficClass;
    }

    public int dscp() {
        return header.trafficClass >> 2;
    }

    public int ecn() {
        return header.trafficClass & 3;
    }

    /** The protocol of the payload, after any IPv6 extension headers; see {@link IpProtocol}. */
    public int protocol() {
        return header.protocol;
    }

    /** Whether the Router Alert option is there, as an IPv4 option or in a hop-by-hop header. */
    public boolean hasRouterAlert() {
        return header.routerAlert;
    }

    /** Whether a router on the way may fragment this packet: only IPv4 without Don't Fragment. */
    public boolean mayFragment() {
        return family() == Family.IPV4 && !header.dontFragment;
    }

    public boolean isFragment() {
        return header.isFragment();
    }

    /** Where this fragment's payload stands in the whole payload, in bytes. */
    public int fragmentOffset() {
        return header.fragmentOffset;
    }

    public boolean moreFragments() {
        return header.moreFragments;
    }

    /** What the fragments of one packet share; 0 for IPv6 without a fragment header. */
    public long identification() {
        return header.identification;
    }

    /** The length of the whole packet. */
    public int length() {
        return bytes.length;
    }

    /** The length of the header with its options or extension headers. */
    public int headerLength() {
        return header.length;
    }

    public int payloadLength() {
        return bytes.length - header.length;
    }

    /** A copy of what follows the headers. */
    public byte[] payload() {
        return Arrays.copyOfRange(bytes, header.length, bytes.length);
    }

    /** For decoders: the payload, or a {@link MalformedException} if it is only part of a message. */
    public byte[] wholePayload() {
        if (isFragment()) {
            throw new MalformedException(Reason.FRAGMENT, "one fragment of a longer packet");
        }
        return payload();
    }

    /** The first byte of the payload, which is the type in IGMP and ICMP; -1 if this packet does not hold it. */
    public int firstPayloadByte() {
        return payloadLength() == 0 || fragmentOffset() != 0 ? -1 : bytes[header.length] & 0xff;
    }

    /** The checksum that a PIM, IGMP, MLD or ICMP message in this packet must have. */
    public Checksum controlChecksum() {
        return Checksum.ofControlMessage(source(), destination(), protocol());
    }

    /** A copy of the whole packet. */
    public byte[] toBytes() {
        return bytes.clone();
    }

    /** This packet one hop on. The caller drops a packet whose TTL is 1 or less instead. */
    public IpPacket decremented() {
        return withTtl(ttl() - 1);
    }

    public IpPacket withTtl(int ttl) {
        return changed(copy -> copy.put(family() == Family.IPV4 ? 8 : 7, checkedByte(ttl, "TTL")));
    }

    public IpPacket withTrafficClass(int trafficClass) {
        byte value = checkedByte(trafficClass, "traffic class");
        if (family() == Family.IPV4) {
            return changed(copy -> copy.put(1, value));
        }
        return changed(copy -> copy.putShort(0, (short) ((copy.getShort(0) & 0xf00f) | (trafficClass << 4))));
    }

    /** This packet with the low 16 bits of a number as its IPv4 identification. IPv6 has no such field to change. */
    public IpPacket withIdentification(int identification) {
        return family() == Family.IPV4 ? changed(copy -> copy.putShort(4, (short) identification)) : this;
    }

    /** The same headers around another payload. */
    IpPacket withPayload(int protocol, byte[] payload) {
        boolean ipv4 = family() == Family.IPV4;
        ByteBuffer copy = ByteBuffer.allocate(header.length + payload.length);
        copy.put(bytes, 0, header.length).put(payload).put(ipv4 ? 9 : header.protocolOffset, (byte) protocol);
        int lengthField = copy.capacity() - (ipv4 ? 0 : Family.IPV6.ipHeaderLength());
        if (lengthField > 0xffff) {
            throw new IllegalArgumentException("a payload of " + payload.length + " bytes fits no IP packet");
        }
        return seal(copy.putShort(ipv4 ? 2 : 4, (short) lengthField).array());
    }

    IpHeader header() {
        return header;
    }

    private IpPacket changed(Consumer<ByteBuffer> change) {
        byte[] copy = bytes.clone();
        change.accept(ByteBuffer.wrap(copy));
        return seal(copy);
    }

    private static byte checkedByte(int value, String field) {
        if (value < 0 || value > 0xff) {
            throw new IllegalArgumentException("the " + field + " must be 0 to 255, not " + value);
        }
        return (byte) value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IpPacket && Arrays.equals(bytes, ((IpPacket) other).bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }

    @Override
    public String toString() {
        return source() + " > " + destination() + " protocol " + protocol() + " ttl " + ttl() + " length " + length();
    }

    /** Makes a packet that is not a fragment. */
    public static final class Builder {
        private final Address source;
        private final Address destination;
        private final int protocol;
        private int ttl = DEFAULT_TTL;
        private int trafficClass;
        private boolean routerAlert;
        private boolean dontFragment;

        private Builder(Address source, Address destination, int protocol) {
            if (source.family() != destination.family()) {
                throw new IllegalArgumentException(source + " and " + destination + " are of different families");
            }
            this.source = source;
            this.destination = destination;
            this.protocol = protocol;
        }

        public Builder ttl(int value) {
            ttl = value;
            return this;
        }

        public Builder trafficClass(int value) {
            trafficClass = checkedByte(value, "traffic class") & 0xff;
            return this;
        }

        /** Adds Router Alert with the value 0, which in IPv6 stands for MLD (RFC 2113, RFC 2711). */
        public Builder routerAlert() {
            routerAlert = true;
            return this;
        }

        /** Sets IPv4's Don't Fragment bit; IPv6 always behaves as if it were set. */
        public Builder dontFragment() {
            dontFragment = true;
            return this;
        }

        /** Throws {@link IllegalArgumentException} if the payload is too long for an IP packet. */
        public IpPacket build(byte[] payload) {
            ByteWriter out = source.family() == Family.IPV4 ? ipv4Header(payload.length) : ipv6Header(payload.length);
            return seal(out.bytes(payload).toBytes());
        }

        /** Builds around a PIM, IGMP, MLD or ICMP message, whose checksum it sets over the first bytes. */
        public IpPacket buildWithChecksum(byte[] message, int coveredLength) {
            byte[] summed = message.clone();
            Checksum.ofControlMessage(source, destination, protocol).fill(summed, coveredLength, 2);
            return build(summed);
        }

        /** Builds around a PIM, IGMP, MLD or ICMP message, whose checksum it sets. */
        public IpPacket buildWithChecksum(byte[] message) {
            return buildWithChecksum(message, message.length);
        }

        private ByteWriter ipv4Header(int payloadLength) {
            int length = Family.IPV4.ipHeaderLength() + (routerAlert ? 4 : 0);
            ByteWriter out = new ByteWriter();
            out.u8(0x40 | (length / 4)).u8(trafficClass).u16(length + payloadLength);
            out.u16(0).u16(dontFragment ? IpHeader.IPV4_DONT_FRAGMENT : 0);
            out.u8(ttl).u8(protocol).u16(0).address(source).address(destination);
            return routerAlert ? out.u8(IpHeader.IPV4_ROUTER_ALERT).u8(4).u16(0) : out;
        }

        private ByteWriter ipv6Header(int payloadLength) {
            ByteWriter out = new ByteWriter();
            out.u16(0x6000 | (trafficClass << 4)).u16(0).u16(payloadLength + (routerAlert ? 8 : 0));
            out.u8(routerAlert ? IpProtocol.HOP_BY_HOP : protocol).u8(ttl);
            out.address(source).address(destination);
            if (routerAlert) {
                int emptyPadN = 0x0100;
                out.u8(protocol)
                        .u8(0)
                        .u8(IpHeader.IPV6_ROUTER_ALERT)
                        .u8(2)
                        .u16(0)
                        .u16(emptyPadN);
            }
            return out;
        }
    }
}
