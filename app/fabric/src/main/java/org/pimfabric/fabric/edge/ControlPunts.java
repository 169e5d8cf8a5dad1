package org.pimfabric.fabric.edge;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.Ndp;

/** The control traffic that the router needs from an edge, and no more: the rest belongs to hosts and other apps. */
final class ControlPunts {
    private static final int UNREACHABLE = 3;
    private static final int FRAGMENTATION_NEEDED = 4;

    private static final int PACKET_TOO_BIG = 2;
    private static final List<Integer> MLD_TYPES = List.of(130, 131, 132, 143);

    private final Edge edge;
    private final Map<Match, Budget> punts = new LinkedHashMap<>();

    private ControlPunts(Edge edge) {
        this.edge = edge;
    }

    static Map<Match, Budget> of(Edge edge) {
        ControlPunts collected = new ControlPunts(edge);
        if (edge.runs(Family.IPV4)) {
            collected.addIpv4();
        }
        if (edge.runs(Family.IPV6)) {
            collected.addIpv6();
        }
        return collected.punts;
    }

    /** Whether a punt is the one for the PIM routers on the link, or one for the hosts' memberships. */
    static boolean isVital(Match punt) {
        return punt.destination() != null
                || Integer.valueOf(IpProtocol.IGMP).equals(punt.protocol())
                || (punt.icmpType() != null && MLD_TYPES.contains(punt.icmpType()));
    }

    private void addIpv4() {
        addPim(Family.IPV4);
        add(Budget.CONTROL, any(Match.IPV4).protocol(IpProtocol.IGMP));
        add(
                Budget.UNICAST,
                toUs(Match.IPV4).protocol(IpProtocol.ICMP).icmpType(UNREACHABLE).icmpCode(FRAGMENTATION_NEEDED));
        for (InterfaceAddress own : edge.addresses()) {
            if (own.family() == Family.IPV4) {
                // A request for our address and a reply to our request both have it as their target.
                add(Budget.CONTROL, any(Match.ARP).target(own.address()));
            }
        }
    }

    private void addIpv6() {
        addPim(Family.IPV6);
        add(Budget.UNICAST, toUs(Match.IPV6).protocol(Headers.FRAGMENT));
        add(Budget.UNICAST, toUs(Match.IPV6).protocol(IpProtocol.ICMPV6).icmpType(PACKET_TOO_BIG));
        for (int type : MLD_TYPES) {
            add(Budget.CONTROL, any(Match.IPV6).protocol(IpProtocol.ICMPV6).icmpType(type));
        }
        add(Budget.CONTROL, toUs(Match.IPV6).protocol(IpProtocol.ICMPV6).icmpType(Headers.NEIGHBOR_ADVERTISEMENT));
        for (InterfaceAddress own : edge.addresses()) {
            if (own.family() == Family.IPV6) {
                addSolicitationsFor(own.address());
            }
        }
        addSolicitationsFor(Ndp.linkLocalAddress(edge.mac()));
    }

    private void addSolicitationsFor(Address own) {
        add(
                Budget.CONTROL,
                any(Match.IPV6)
                        .protocol(IpProtocol.ICMPV6)
                        .icmpType(Headers.NEIGHBOR_SOLICITATION)
                        .target(own));
    }

    private void addPim(Family family) {
        int etherType = Match.etherTypeOf(family);
        // No protocol is named, so that every fragment of an IPv6 message matches.
        add(Budget.CONTROL, any(etherType).destination(Prefix.host(family.allPimRouters())));
        add(Budget.UNICAST, toUs(etherType).protocol(IpProtocol.PIM));
        add(Budget.UNICAST, toUs(etherType).protocol(IpProtocol.AH));
    }

    private Match.Builder any(int etherType) {
        return Match.builder().inPort(edge.port().number()).vlan(edge.vlan()).etherType(etherType);
    }

    private Match.Builder toUs(int etherType) {
        return any(etherType).destinationMac(edge.mac());
    }

    private void add(Budget budget, Match.Builder match) {
        punts.put(match.build(), budget);
    }
}
