package org.pimfabric.router.link;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.TooBig;
import org.pimfabric.packet.pim.PimExcerpt;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Rpf;

/** Sends our own unicast by the MRIB's routes, and relays other routers' PIM, which would otherwise stop here. */
final class UnicastRouting {
    /** RFC 4443 2.4 (f) has errors rate-limited. */
    static final int ERRORS_PER_SECOND = 50;

    private static final int MTU_WITHOUT_ROUTE = 1500;

    private final Context context;
    private final NextHops nextHops;
    private final PathMtus pathMtus;
    private final RelayFilter relayFilter;
    private long errorSecond;
    private int errorsThisSecond;

    UnicastRouting(Context context, NextHops nextHops) {
        this.context = context;
        this.nextHops = nextHops;
        this.pathMtus = new PathMtus(context);
        this.relayFilter = new RelayFilter(context);
    }

    /** Whether a packet or a fragment is PIM, signed or not, as far as it tells. */
    static boolean isPim(IpPacket packet) {
        return packet.protocol() == IpProtocol.PIM || AuthenticationHeader.mayCarry(packet, IpProtocol.PIM);
    }

    void originate(IpPacket packet, String name, @Nullable AhKey key) {
        Hop hop = hopToward(packet.destination());
        if (hop == null) {
            drop(packet.source(), Drop.NO_UNICAST_ROUTE);
            return;
        }
        InterfaceSet exits = hop.candidates;
        if (isPim(packet)) {
            PimExcerpt message = PimExcerpt.of(packet).value();
            exits = exits.filter(out -> context.gate().letsOut(out, message));
        }
        Outgoing outgoing = Outgoing.own(packet, name, pathMtus.to(packet.destination()));
        if (!exits.isEmpty()) {
            nextHops.send(exits, hop.address, outgoing.signedWith(key));
        }
    }

    /** Counts a packet of ours that has no outgoing interface, on the interface of its source address if that is up. */
    void drop(Address source, Drop reason) {
        InterfaceSet all = context.interfaces().all();
        InterfaceSet owners = all.filter(each -> each.hasAddress(source));
        if (!all.isEmpty()) {
            reason.count(context, (owners.isEmpty() ? all : owners).iterator().next());
        }
    }

    /** Forwards a packet or a fragment as any router would, where the policy lets it cross. */
    void relay(Interface from, IpPacket packet) {
        Hop hop = packet.destination().isLinkLocal() ? null : hopToward(packet.destination());
        if (packet.source().isLinkLocal()) {
            Drop.BAD_SOURCE.count(context, from);
        } else if (packet.ttl() <= 1) {
            Drop.TTL_EXPIRED.count(context, from);
        } else if (hop == null) {
            Drop.NO_UNICAST_ROUTE.count(context, from);
        } else {
            relay(from, packet, hop);
        }
    }

    private void relay(Interface from, IpPacket packet, Hop hop) {
        InterfaceSet exits = relayFilter.waysOut(from, packet, hop.candidates);
        if (exits.isEmpty()) {
            return;
        }
        if (packet.length() > hop.mtu() && !packet.mayFragment()) {
            Drop.TOO_BIG.count(context, from);
            sendTooBig(packet, hop.mtu());
        } else {
            context.counters().received(from, Names.RELAYED);
            nextHops.send(exits, hop.address, Outgoing.forwarded(packet.decremented(), Names.RELAYED));
        }
    }

    void sendTooBig(IpPacket offender, int mtu) {
        Address source = context.mrib()
                .reachableAddress(context.mrib().lookup(offender.source()).iface());
        if (source != null && mayReportError()) {
            originate(TooBig.encode(source, offender, mtu), Names.TOO_BIG, null);
        }
    }

    /** Heeds an error only if it quotes PIM that we may have sent. */
    void receive(Interface on, TooBig error) {
        IpPacket offender = error.offender();
        if (!context.gate().admitsPim(on)) {
            return;
        }
        if (offender.family() == context.family()
                && isPim(offender)
                && context.mrib().isLocal(offender.source())) {
            context.counters().received(on, Names.TOO_BIG);
            pathMtus.lower(on, offender.destination(), error.mtu());
        } else {
            Drop.NOT_FOR_US.count(context, on);
        }
    }

    int pathMtu(Address destination) {
        Hop hop = hopToward(destination);
        return Math.min(hop == null ? MTU_WITHOUT_ROUTE : hop.mtu(), pathMtus.to(destination));
    }

    private boolean mayReportError() {
        long second = context.now() / 1000;
        if (second != errorSecond) {
            errorSecond = second;
            errorsThisSecond = 0;
        }
        return ++errorsThisSecond <= ERRORS_PER_SECOND;
    }

    private @Nullable Hop hopToward(Address destination) {
        if (Interface.isIpv6LinkLocal(destination)) {
            // No route leads to such an address, but it may be a neighbour's.
            InterfaceSet links =
                    context.interfaces().all().filter(on -> on.neighbors().get(destination) != null);
            return links.size() == 1 ? new Hop(links, destination) : null;
        }
        Rpf rpf = context.mrib().lookup(destination);
        Address nextHop = rpf.nextHop();
        if (nextHop == null || !destination.isUnicast() || nextHop.family() != context.family()) {
            return null;
        }
        Interface on = rpf.iface();
        InterfaceSet candidates = on == null ? context.mrib().interfacesOn(nextHop) : on.alone();
        // A neighbour's Hellos have told us the MAC of its primary address.
        Neighbor neighbor = rpf.neighbor();
        return candidates.isEmpty() ? null : new Hop(candidates, neighbor == null ? nextHop : neighbor.address());
    }

    /** A next hop, and the interfaces that it may be on: several while it has not been located in a shared subnet. */
    private static final class Hop {
        final InterfaceSet candidates;
        final Address address;

        Hop(InterfaceSet candidates, Address address) {
            this.candidates = candidates;
            this.address = address;
        }

        int mtu() {
            int mtu = Integer.MAX_VALUE;
            for (Interface each : candidates) {
                mtu = Math.min(mtu, each.config().mtu());
            }
            return mtu;
        }
    }
}
