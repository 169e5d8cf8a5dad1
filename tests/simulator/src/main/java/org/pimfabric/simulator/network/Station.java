package org.pimfabric.simulator.network;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Ndp;

/** A host, or a router's interface, on a LAN. Its addresses follow from the LAN's number and its own. */
public abstract class Station {
    private final Lan lan;
    private final Mac mac;
    private final Address ipv4;
    private final Address ipv6;
    private final Address linkLocal;

    Station(Lan lan) {
        this.lan = lan;
        int number = lan.freeHostNumber();
        mac = Mac.of(new byte[] {2, 0, 0, 0, (byte) lan.number(), (byte) number});
        ipv4 = lan.address(Family.IPV4, number);
        ipv6 = lan.address(Family.IPV6, number);
        linkLocal = Ndp.linkLocalAddress(mac);
    }

    public final Lan lan() {
        return lan;
    }

    final Mac mac() {
        return mac;
    }

    public final Address address(Family family) {
        return family == Family.IPV4 ? ipv4 : ipv6;
    }

    /** Returns the address from which it speaks on its LAN. */
    public final Address linkAddress(Family family) {
        return family == Family.IPV4 ? ipv4 : linkLocal;
    }

    abstract void hear(Frame frame);
}
