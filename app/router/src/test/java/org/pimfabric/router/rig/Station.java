package org.pimfabric.router.rig;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Ndp;

/** A host or a router on one of the links. It answers ARP and NDP, and can put any packet on its link. */
public abstract class Station {
    final Lan lan;
    final Rig rig;
    private final String dottedQuad;

    Station(Lan lan, String dottedQuad) {
        this.lan = lan;
        this.rig = lan.rig;
        this.dottedQuad = dottedQuad;
    }

    public Lan lan() {
        return lan;
    }

    /** Returns its routable address. */
    public Address address() {
        return rig.addresses.of(dottedQuad);
    }

    /** Returns the address from which it speaks on the link, which for IPv6 is link-local. */
    public Address linkAddress() {
        return rig.addresses.onLink(dottedQuad);
    }

    public Mac mac() {
        return Addresses.mac(dottedQuad);
    }

    /** Sends any packet; a unicast one goes to the router's MAC. Returns the links on which data left at once. */
    public List<Lan> sends(IpPacket packet) {
        Address to = packet.destination();
        return rig.arrive(lan, EthernetFrame.of(to.isMulticast() ? Mac.forGroup(to) : lan.mac(), mac(), 0, packet));
    }

    /** Sends the next data packet of a stream. Returns the links on which it left, once for each copy. */
    public List<Lan> sendsData(Address source, Address group) {
        return sends(rig.packet(source, group));
    }

    /** Sends a data packet every second, until the returned action is run. */
    public Runnable streams(Address source, Address group) {
        return rig.clock.every(1_000, () -> sendsData(source, group));
    }

    void hear(EthernetFrame frame, @Nullable Object message) {
        if (frame.etherType() == EthernetFrame.ARP) {
            Arp arp = Arp.decode(frame.payload()).value();
            if (arp.isRequest() && arp.target().equals(address())) {
                rig.clock.after(0, () -> rig.arrive(lan, EthernetFrame.of(frame.source(), mac(), 0, arp.reply(mac()))));
            }
        } else if (message instanceof IpPacket packet && Ndp.carriedBy(packet)) {
            Ndp ndp = Ndp.decode(packet).value();
            if (ndp.isSolicitation() && List.of(address(), linkAddress()).contains(ndp.target())) {
                Ndp answer = Ndp.advertisement(ndp.target(), mac(), true);
                rig.clock.after(0, () -> sends(answer.toPacket(ndp.target(), packet.source())));
            }
        }
    }

    @Override
    public String toString() {
        return address().toString();
    }
}
