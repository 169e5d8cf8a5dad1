package org.pimfabric.router.link;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;

/** Answers ARP and NDP for our addresses, and learns from what others say of theirs. */
final class AddressResolution {
    private final Context context;
    private final Egress egress;
    private final NextHops nextHops;

    AddressResolution(Context context, Egress egress, NextHops nextHops) {
        this.context = context;
        this.egress = egress;
        this.nextHops = nextHops;
    }

    /** Corrects the caches of hosts that knew our addresses under another MAC (RFC 5227 3, RFC 4861 7.2.6). */
    void announce(Interface on) {
        for (InterfaceAddress own : on.addresses()) {
            if (on.family() == Family.IPV4) {
                egress.send(on, Mac.BROADCAST, Arp.request(on.config().mac(), own.address(), own.address()));
            } else {
                advertiseToAll(on, own.address());
            }
        }
    }

    void receive(Interface on, Arp arp) {
        // The unspecified sender probes whether an address is free (RFC 5227 2.1.1).
        if (!arp.sender().isUnspecified() && !hear(on, arp.sender(), arp.senderMac(), true)) {
            return;
        }
        context.counters().received(on, Names.of(arp));
        if (arp.isRequest() && answersFor(on, arp.target())) {
            egress.send(on, arp.senderMac(), arp.reply(on.config().mac()));
        }
    }

    void receive(Interface on, Mac sender, IpPacket packet, Ndp ndp) {
        Mac mac = ndp.mac().orElse(sender);
        boolean probe = ndp.isSolicitation() && packet.source().isUnspecified();
        Address speaker = ndp.isSolicitation() ? packet.source() : ndp.target();
        // RFC 4861 7.2.5: a proxy's or an anycast advertisement does not replace a MAC that we have.
        boolean overrides = ndp.isSolicitation() || ndp.override();
        if (!probe && !hear(on, speaker, mac, overrides)) {
            return;
        }
        context.counters().received(on, Names.of(ndp));
        if (!ndp.isSolicitation() || !answersFor(on, ndp.target())) {
            return;
        }
        if (probe) {
            advertiseToAll(on, ndp.target());
        } else {
            egress.send(on, mac, advertisement(on, ndp.target(), speaker));
        }
    }

    /** Takes note of a host's claim to an address; false if the claim is one to drop. */
    private boolean hear(Interface on, Address address, Mac mac, boolean overrides) {
        if (!address.isUnicast() || mac.isMulticast()) {
            Drop.BAD_SOURCE.count(context, on);
            return false;
        }
        if (answersFor(on, address)) {
            Drop.ADDRESS_CONFLICT.count(context, on);
            return false;
        }
        if (overrides || !nextHops.knows(on, address)) {
            nextHops.learn(on, address, mac);
        }
        return true;
    }

    /** Where interfaces share a subnet, each answers for the others' addresses in it too. */
    private boolean answersFor(Interface on, Address address) {
        return on.hasAddress(address)
                || (context.mrib().isLocal(address)
                        && on.addresses().stream()
                                .anyMatch(each -> each.subnet().contains(address)));
    }

    private void advertiseToAll(Interface on, Address own) {
        egress.sendToGroup(on, advertisement(on, own, Family.IPV6.allNodes()));
    }

    private static Outgoing advertisement(Interface on, Address own, Address destination) {
        Ndp advertisement = Ndp.advertisement(own, on.config().mac(), !destination.isMulticast());
        return Outgoing.own(advertisement.toPacket(own, destination), Names.of(advertisement));
    }
}
