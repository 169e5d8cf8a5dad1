package org.pimfabric.simulator.network;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.pim.PimCodec;

/**
 * A frame on a wire or in a switch, decoded once. Routers send and receive its bytes.
 *
 * @param packet null for ARP
 * @param message the PIM, IGMP, MLD, ARP or NDP message, if it carries a whole one
 */
public record Frame(
        Mac destination,
        Mac source,
        int vlan,
        @Nullable IpPacket packet,
        @Nullable Object message) {
    public static Frame multicast(Mac source, IpPacket packet) {
        return new Frame(Mac.forGroup(packet.destination()), source, EthernetFrame.UNTAGGED, packet, read(packet));
    }

    /** Reads what a router has sent, all of which must be well formed. */
    static Frame parse(byte[] bytes) {
        EthernetFrame frame = sound(EthernetFrame.decode(bytes));
        IpPacket packet = frame.carriesIp() ? sound(frame.ipPacket()) : null;
        Object message = packet == null ? sound(Arp.decode(frame.payload())) : read(packet);
        return new Frame(frame.destination(), frame.source(), frame.vlan(), packet, message);
    }

    private static @Nullable Object read(IpPacket packet) {
        if (packet.isFragment()) {
            return null;
        }
        if (packet.protocol() == IpProtocol.PIM) {
            return sound(PimCodec.decode(packet));
        }
        if (MembershipCodec.carriedBy(packet)) {
            return sound(MembershipCodec.decode(packet));
        }
        return Ndp.carriedBy(packet) ? sound(Ndp.decode(packet)) : null;
    }

    private static <T> T sound(Decoded<T> decoded) {
        if (!decoded.isOk()) {
            throw new Violation("a malformed frame was sent: " + decoded);
        }
        return decoded.value();
    }

    byte[] toBytes() {
        if (packet != null) {
            return EthernetFrame.of(destination, source, vlan, packet).toBytes();
        }
        if (message instanceof Arp arp) {
            return EthernetFrame.of(destination, source, vlan, arp).toBytes();
        }
        throw new IllegalStateException("a frame carries IP or ARP");
    }

    /** Returns the packet if it is multicast data. */
    public @Nullable IpPacket data() {
        return packet != null
                        && packet.protocol() == IpProtocol.UDP
                        && packet.destination().isRoutableGroup()
                ? packet
                : null;
    }

    int etherType() {
        return packet == null ? EthernetFrame.ARP : EthernetFrame.etherTypeOf(packet.family());
    }

    /** Returns the address that an ARP or NDP message is about. */
    @Nullable
    Address target() {
        if (message instanceof Arp arp) {
            return arp.target();
        }
        return message instanceof Ndp ndp ? ndp.target() : null;
    }

    /** Returns whether it is data whose destination MAC is not its group's, which no station would take. */
    boolean isMarked() {
        IpPacket data = data();
        return data != null && !destination.equals(Mac.forGroup(data.destination()));
    }

    Frame addressedTo(Mac mac) {
        return new Frame(mac, source, vlan, packet, message);
    }

    Frame sentFrom(Mac mac) {
        return new Frame(destination, mac, vlan, packet, message);
    }

    Frame inVlan(int tag) {
        return tag == vlan ? this : new Frame(destination, source, tag, packet, message);
    }

    /** Returns null if the TTL has run out. */
    @Nullable
    Frame decremented() {
        return packet == null || packet.ttl() <= 1
                ? null
                : new Frame(destination, source, vlan, packet.decremented(), message);
    }

    @Override
    public String toString() {
        if (packet == null) {
            return String.valueOf(message);
        }
        String what = message != null ? message.toString() : "protocol " + packet.protocol();
        return packet.source() + " > " + packet.destination() + " "
                + (data() != null ? "data " + Census.numberOf(packet) + " ttl " + packet.ttl() : what);
    }
}
