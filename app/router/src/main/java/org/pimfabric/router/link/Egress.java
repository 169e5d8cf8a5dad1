package org.pimfabric.router.link;

import java.util.List;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.forwarding.RouterOutput;

/** Signs, fragments, frames and counts what leaves. */
final class Egress {
    private final Context context;
    private final RouterOutput output;
    private int identification;
    private int sequence;

    Egress(Context context, RouterOutput output) {
        this.context = context;
        this.output = output;
        // Random, so that fragments sent after a restart do not mix with those sent before it.
        this.identification = context.random().nextInt();
    }

    void sendToGroup(Interface on, Outgoing outgoing) {
        send(on, Mac.forGroup(outgoing.packet().destination()), outgoing);
    }

    void send(Interface on, Mac destination, Outgoing outgoing) {
        int mtu = Math.min(on.config().mtu(), outgoing.pathMtu());
        List<IpPacket> pieces = outgoing.isOwn() ? finish(outgoing, mtu) : Fragments.split(outgoing.packet(), mtu);
        if (pieces.isEmpty()) {
            Drop.TOO_BIG.count(context, on);
            return;
        }
        for (IpPacket piece : pieces) {
            emit(on, EthernetFrame.of(destination, on.config().mac(), EthernetFrame.UNTAGGED, piece));
        }
        context.counters().sent(on, outgoing.name());
    }

    /** Numbers, signs and fragments a packet of ours, in the order that RFC 4302 3.3.4 needs. */
    private List<IpPacket> finish(Outgoing outgoing, int mtu) {
        IpPacket packet = outgoing.packet();
        identification++;
        AhKey key = outgoing.key();
        if (key != null) {
            packet = AuthenticationHeader.sign(packet.withIdentification(identification), key, ++sequence);
        }
        return Fragments.splitAtSource(packet, mtu, identification);
    }

    void send(Interface on, Mac destination, Arp arp) {
        emit(on, EthernetFrame.of(destination, on.config().mac(), EthernetFrame.UNTAGGED, arp));
        context.counters().sent(on, Names.of(arp));
    }

    /** Sends as a switch would, which knows no IP MTU. */
    void bridge(Interface on, Mac sender, IpPacket packet) {
        emit(on, EthernetFrame.of(Mac.forGroup(packet.destination()), sender, EthernetFrame.UNTAGGED, packet));
        context.counters().sent(on, Names.DATA);
    }

    private void emit(Interface on, EthernetFrame frame) {
        output.send(on.name(), frame.toBytes());
    }
}
