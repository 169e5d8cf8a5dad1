package org.pimfabric.router.core;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.pim.PimMessage;

/** How the protocols send. Whatever cannot be sent is dropped and counted, as on a wire. */
public interface Transmitter {
    /** Sends with TTL 1 from the interface's primary address, to ALL-PIM-ROUTERS or to one host on the link. */
    void sendOnLink(Interface on, Address destination, PimMessage message);

    /** Sends by the unicast routes, in fragments if the path needs them. */
    void sendRouted(Address source, Address destination, PimMessage message, int ttl, int trafficClass);

    /** Sends from the interface's primary address to where the message belongs. */
    void sendMembership(Interface on, MembershipMessage message);

    /** Forwards multicast data as a router: the TTL is decremented and the source MAC is the interface's. */
    void route(Interface out, IpPacket packet);

    /** Forwards multicast data unchanged. */
    void bridge(Interface out, Mac sender, IpPacket packet);

    /** Tells the source of a packet, by the unicast routes, that it was too big. */
    void sendTooBig(IpPacket offender, int mtu);

    /** Returns the MTU toward a unicast address: its interface's, or less if ICMP has said so. */
    int pathMtu(Address destination);
}
