package org.pimfabric.packet.ip;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.Checksum;
import org.pimfabric.packet.bytes.MalformedException;

/** The fields of an IPv4 header, or of an IPv6 header and its extension headers. Only the parser sets them. */
final class IpHeader {
    static final int IPV4_CHECKSUM_OFFSET = 10;
    static final int IPV4_DONT_FRAGMENT = 0x4000;
    static final int IPV4_MORE_FRAGMENTS = 0x2000;
    static final int IPV4_ROUTER_ALERT = 148;
    private static final int IPV6_NEXT_HEADER_OFFSET = 6;
    static final int IPV6_ROUTER_ALERT = 5;
    static final int IPV6_FRAGMENT_HEADER_LENGTH = 8;

    Address source = Family.IPV4.unspecified();
    Address destination = source;
    int trafficClass;
    int ttl;
    int protocol;
    /** Where the payload starts. */
    int length;
    /** The length that the header claims for the whole packet. */
    int packetLength;

    boolean routerAlert;
    boolean dontFragment;
    boolean moreFragments;
    int fragmentOffset;
    long identification;
    /** IPv6: where the Next Header field that names the last extension header stands. */
    int lastLinkOffset;
    /** IPv6: where the Next Header field that names the payload's protocol stands. */
    int protocolOffset = IPV6_NEXT_HEADER_OFFSET;

    private IpHeader() {}

    /** Reads the headers, whether or not the payload is all there. */
    static IpHeader parse(byte[] bytes) {
        ByteReader in = new ByteReader(bytes);
        int first = in.u8("IP version");
        IpHeader header = new IpHeader();
        if ((first >> 4) == 4) {
            header.readIpv4(first, in);
        } else if ((first >> 4) == 6) {
            header.readIpv6(first, in);
        } else {
            throw new MalformedException(Reason.BAD_VERSION, "IP version " + (first >> 4));
        }
        header.length = in.position();
        return header;
    }

    /** Checks that the bytes hold the whole packet, and that its header is intact. */
    void verify(byte[] bytes) {
        if (source.family() == Family.IPV4) {
            Checksum.PLAIN.verify(bytes, length, "IPv4 header");
        }
        if (packetLength < length) {
            throw new MalformedException(
                    Reason.BAD_LENGTH, "an IP packet of " + packetLength + " bytes with " + length + " of headers");
        }
        if (packetLength > bytes.length) {
            throw new MalformedException(
                    Reason.TRUNCATED, "only " + bytes.length + " of the IP packet's " + packetLength + " bytes");
        }
        if (isFragment() && fragmentOffset + packetLength - length > 0xffff) {
            throw new MalformedException(Reason.BAD_LENGTH, "the fragment ends beyond the longest IP packet");
        }
    }

    boolean isFragment() {
        return moreFragments || fragmentOffset != 0;
    }

    private void readIpv4(int first, ByteReader in) {
        int optionsLength = (first & 0xf) * 4 - Family.IPV4.ipHeaderLength();
        if (optionsLength < 0) {
            throw new MalformedException(Reason.BAD_LENGTH, "IPv4 header length " + (first & 0xf) * 4);
        }
        trafficClass = in.u8("type of service");
        packetLength = in.u16("total length");
        identification = in.u16("identification");
        int fragment = in.u16("fragment offset");
        dontFragment = (fragment & IPV4_DONT_FRAGMENT) != 0;
        moreFragments = (fragment & IPV4_MORE_FRAGMENTS) != 0;
        fragmentOffset = (fragment & 0x1fff) * 8;
        ttl = in.u8("TTL");
        protocol = in.u8("protocol");
        in.skip(2, "header checksum");
        source = in.address(Family.IPV4, "IP source");
        destination = in.address(Family.IPV4, "IP destination");
        if (optionsLength > 0) {
            routerAlert = Ipv4Options.parse(in.bytes(optionsLength, "IPv4 options")).stream()
                    .anyMatch(option -> (option[0] & 0xff) == IPV4_ROUTER_ALERT);
        }
    }

    private void readIpv6(int first, ByteReader in) {
        trafficClass = ((first & 0xf) << 4) | (in.u8("traffic class") >> 4);
        in.skip(2, "flow label");
        packetLength = Family.IPV6.ipHeaderLength() + in.u16("payload length");
        protocol = in.u8("next header");
        ttl = in.u8("hop limit");
        source = in.address(Family.IPV6, "IP source");
        destination = in.address(Family.IPV6, "IP destination");
        // What follows a fragment header can be read only after reassembly.
        while (isExtension(protocol) && !isFragment()) {
            lastLinkOffset = protocolOffset;
            protocolOffset = in.position();
            readExtension(in);
        }
    }

    private static boolean isExtension(int protocol) {
        return protocol == IpProtocol.HOP_BY_HOP
                || protocol == IpProtocol.ROUTING
                || protocol == IpProtocol.FRAGMENT
                || protocol == IpProtocol.DESTINATION_OPTIONS;
    }

    private void readExtension(ByteReader in) {
        int kind = protocol;
        if (kind == IpProtocol.HOP_BY_HOP && in.position() != Family.IPV6.ipHeaderLength()) {
            throw new MalformedException(Reason.BAD_FIELD, "a hop-by-hop header that is not the first");
        }
        protocol = in.u8("extension header");
        int extraWords = in.u8("extension header");
        if (kind == IpProtocol.FRAGMENT) {
            int fragment = in.u16("fragment offset");
            fragmentOffset = fragment & 0xfff8;
            moreFragments = (fragment & 1) != 0;
            identification = in.u32("identification");
            return;
        }
        byte[] body = in.bytes(6 + 8 * extraWords, "extension header");
        if (kind == IpProtocol.HOP_BY_HOP) {
            readHopByHopOptions(new ByteReader(body));
        }
    }

    private void readHopByHopOptions(ByteReader options) {
        while (options.remaining() > 0) {
            int type = options.u8("hop-by-hop option");
            if (type != 0) { // Pad1 has no length.
                options.skip(options.u8("hop-by-hop option"), "hop-by-hop option");
                routerAlert |= type == IPV6_ROUTER_ALERT;
            }
        }
    }
}
