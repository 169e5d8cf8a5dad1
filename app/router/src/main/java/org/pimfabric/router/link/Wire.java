package org.pimfabric.router.link;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;

/** The link layer of one address family. */
public final class Wire implements Transmitter {
    /** Takes what has passed the link layer's checks. */
    public interface Listener {
        /** A sound, reassembled message from another's unicast address, to a destination that its type allows. */
        void pim(Interface on, IpPacket packet, PimMessage message);

        /** A sound message to a group or to us. Its source address, TTL and Router Alert are not checked yet. */
        void membership(Interface on, IpPacket packet, MembershipMessage message);

        /** A packet or a fragment from a routable source to a routable group; Auto-RP messages come this way too. */
        void data(Interface on, Mac sender, IpPacket packet, Punt punt);
    }

    /** Leaves room for a Register's headers and signature within the longest IP packet. */
    private static final int LONGEST_REGISTERED_PACKET = 65_400;

    private final Authenticator authenticator;
    private final Egress egress;
    private final NextHops nextHops;
    private final AddressResolution resolution;
    private final UnicastRouting unicast;
    private final Ingress ingress;

    public Wire(Context context, RouterOutput output, Listener listener) {
        authenticator = new Authenticator(context);
        egress = new Egress(context, output);
        nextHops = new NextHops(context, egress);
        resolution = new AddressResolution(context, egress, nextHops);
        unicast = new UnicastRouting(context, nextHops);
        ingress = new Ingress(
                context, listener, resolution, nextHops, unicast, authenticator, new Pings(context, egress));
    }

    /** Takes an untagged frame. Whatever it holds, it is passed on, answered, or dropped and counted. */
    public void receive(Interface on, byte[] frame, Punt punt) {
        nextHops.setCause(on);
        ingress.receive(on, frame, punt);
        nextHops.setCause(null);
    }

    public void interfaceUp(Interface on) {
        resolution.announce(on);
    }

    public void interfaceDown(Interface on) {
        nextHops.forget(on);
    }

    /** Asks whether a host is on an interface, at most once a second. The MRIB hears of the answer. */
    public void probe(Interface on, Address host) {
        nextHops.probe(on, host);
    }

    @Override
    public void sendOnLink(Interface on, Address destination, PimMessage message) {
        Outgoing outgoing = Outgoing.own(PimCodec.encode(message, on.address(), destination), Names.of(message))
                .signedWith(authenticator.keyOn(on));
        if (destination.isMulticast()) {
            egress.sendToGroup(on, outgoing);
        } else {
            nextHops.send(on.alone(), destination, outgoing);
        }
    }

    @Override
    public void sendRouted(Address source, Address destination, PimMessage message, int ttl, int trafficClass) {
        if (message instanceof Register && ((Register) message).packet().length() > LONGEST_REGISTERED_PACKET) {
            unicast.drop(source, Drop.TOO_BIG);
            return;
        }
        IpPacket packet = PimCodec.encode(message, source, destination);
        unicast.originate(
                packet.withTtl(ttl).withTrafficClass(trafficClass),
                Names.of(message),
                authenticator.keyFor(destination));
    }

    @Override
    public void sendMembership(Interface on, MembershipMessage message) {
        egress.sendToGroup(on, Outgoing.own(MembershipCodec.encode(message, on.address()), Names.of(message)));
    }

    @Override
    public void route(Interface out, IpPacket packet) {
        egress.sendToGroup(out, Outgoing.forwarded(packet.decremented(), Names.DATA));
        // Only IPv6 lets an error answer a multicast packet: RFC 4443 2.4 (e.3), RFC 1812 4.3.2.7.
        if (packet.family() == Family.IPV6 && packet.length() > out.config().mtu()) {
            unicast.sendTooBig(packet, out.config().mtu());
        }
    }

    @Override
    public void bridge(Interface out, Mac sender, IpPacket packet) {
        egress.bridge(out, sender, packet);
    }

    @Override
    public void sendTooBig(IpPacket offender, int mtu) {
        unicast.sendTooBig(offender, mtu);
    }

    @Override
    public int pathMtu(Address destination) {
        boolean signed = authenticator.keyFor(destination) != null;
        return unicast.pathMtu(destination) - (signed ? AuthenticationHeader.MAX_LENGTH : 0);
    }
}
