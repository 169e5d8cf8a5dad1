package org.pimfabric.packet.membership;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;

/** Reads and writes IGMP in IPv4 packets and MLD in IPv6 packets. */
public final class MembershipCodec {
    private MembershipCodec() {}

    /** Whether the packet is one for {@link #decode}: any IGMP, or ICMPv6 of one of MLD's types. */
    public static boolean carriedBy(IpPacket packet) {
        return packet.protocol() == protocol(packet.family())
                && (packet.family() == Family.IPV4
                        || Kind.ofCode(Family.IPV6, packet.firstPayloadByte()).isPresent());
    }

    /**
     * Reads the message in a packet. Every group to act on is multicast, but for a general query's. The packet's
     * source, destination, TTL and Router Alert are the router's to judge.
     */
    public static Decoded<MembershipMessage> decode(IpPacket packet) {
        if (!carriedBy(packet)) {
            return Decoded.failure(Reason.UNKNOWN_TYPE, "neither IGMP nor MLD");
        }
        return MalformedException.catching(() -> MembershipReader.read(packet));
    }

    /** The message in a packet to the group that the RFCs give for it. */
    public static IpPacket encode(MembershipMessage message, Address source) {
        return encode(message, source, destination(message, source.family()));
    }

    /** The message in a packet with TTL 1 and Router Alert. */
    public static IpPacket encode(MembershipMessage message, Address source, Address destination) {
        return IpPacket.builder(source, destination, protocol(source.family()))
                .ttl(1)
                .trafficClass(IpPacket.NETWORK_CONTROL)
                .routerAlert()
                .buildWithChecksum(MembershipWriter.write(message, source.family()));
    }

    private static int protocol(Family family) {
        return family == Family.IPV4 ? IpProtocol.IGMP : IpProtocol.ICMPV6;
    }

    private static Address destination(MembershipMessage message, Family family) {
        if (message instanceof Query) {
            Query query = (Query) message;
            return query.isGeneral() ? family.allNodes() : query.group();
        }
        if (message instanceof OlderReport) {
            return ((OlderReport) message).group();
        }
        return message instanceof Leave ? family.allRouters() : family.allMembershipRouters();
    }
}
