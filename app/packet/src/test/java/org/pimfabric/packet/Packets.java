package org.pimfabric.packet;

import java.util.HexFormat;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;

/** Packets around messages that a test spells out byte by byte. */
public final class Packets {
    private Packets() {}

    public static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
    }

    public static Address sender(Family family) {
        return Address.parse(family == Family.IPV4 ? "192.0.2.2" : "fe80::2");
    }

    /** A PIM packet around a message of at least four bytes, whose checksum this sets. */
    public static IpPacket pim(Family family, byte[] message) {
        return IpPacket.builder(sender(family), family.allPimRouters(), IpProtocol.PIM)
                .buildWithChecksum(message);
    }

    /** An IGMP or ICMPv6 packet around a message of at least four bytes, whose checksum this sets. */
    public static IpPacket membership(Family family, byte[] message) {
        int protocol = family == Family.IPV4 ? IpProtocol.IGMP : IpProtocol.ICMPV6;
        return IpPacket.builder(sender(family), family.allNodes(), protocol).buildWithChecksum(message);
    }
}
