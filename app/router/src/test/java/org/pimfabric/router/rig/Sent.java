package org.pimfabric.router.rig;

import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;

/** Something that the router or its switch put on a link, with when and in what. */
public record Sent<T>(long time, EthernetFrame frame, IpPacket packet, T message) {}
