package org.pimfabric.simulator.network;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;

/** Holds a frame against a rule's match. */
final class FrameMatch {
    private FrameMatch() {}

    static boolean matches(Match match, Port in, long metadata, Frame frame) {
        IpPacket packet = frame.packet();
        Prefix destination = match.destination();
        return (match.inPort() == null || match.inPort() == in.number())
                && (match.metadata() == null || match.metadata() == metadata)
                && agrees(match.protocol(), packet, IpPacket::protocol)
                && (destination == null || (packet != null && destination.contains(packet.destination())))
                && agrees(match.source(), packet, IpPacket::source)
                && agrees(match.etherType(), frame, Frame::etherType)
                && agrees(match.vlan(), frame, Frame::vlan)
                && agrees(match.destinationMac(), frame, Frame::destination)
                && agrees(match.icmpType(), packet, icmp -> icmpByte(icmp, 0))
                && agrees(match.icmpCode(), packet, icmp -> icmpByte(icmp, 1))
                && (match.target() == null || match.target().equals(frame.target()));
    }

    private static <T> boolean agrees(@Nullable Object wanted, @Nullable T header, Function<T, Object> field) {
        return wanted == null || (header != null && wanted.equals(field.apply(header)));
    }

    private static int icmpByte(IpPacket packet, int at) {
        boolean icmp = packet.protocol() == IpProtocol.ICMP || packet.protocol() == IpProtocol.ICMPV6;
        return icmp ? packet.payload()[at] & 0xff : -1;
    }
}
