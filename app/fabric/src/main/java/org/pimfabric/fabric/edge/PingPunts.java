package org.pimfabric.fabric.edge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.Echo;
import org.pimfabric.packet.ip.Ndp;

/** The echo requests that the router answers. Each rule names one address, so pings that cross the fabric are left alone. */
final class PingPunts {
    private static final Meter METER = Meter.of(Budget.PING, 1_000);

    /** A switch has a rule for each address of its own edges, and for no more than this many of the others. */
    private static final int MOST_FOREIGN_ADDRESSES = 64;

    private PingPunts() {}

    static List<Flow> of(List<Edge> edges, Topology topology) {
        List<Address> routable = edges.stream()
                .flatMap(PingPunts::addressesOf)
                .filter(address -> !address.isLinkLocal())
                .distinct()
                .limit(MOST_FOREIGN_ADDRESSES)
                .collect(Collectors.toList());
        Map<String, Set<Match>> matches = new LinkedHashMap<>();
        for (Edge edge : edges) {
            String device = edge.port().device();
            if (!topology.switches().contains(device)) {
                continue;
            }
            // OF-DPA's punts take off a tag, and so must name the VLAN.
            boolean byEdge = topology.abilitiesOf(device).isOfdpa();
            Set<Match> onSwitch = matches.computeIfAbsent(
                    device,
                    first -> routable.stream()
                            .filter(address -> !byEdge)
                            .map(address -> requestTo(address).build())
                            .collect(Collectors.toCollection(LinkedHashSet::new)));
            addressesOf(edge).forEach(own -> {
                Match.Builder request = requestTo(own);
                if (byEdge || own.isLinkLocal()) {
                    request.inPort(edge.port().number()).vlan(edge.vlan());
                }
                onSwitch.add(request.build());
            });
        }
        List<Flow> flows = new ArrayList<>();
        matches.forEach((device, some) -> some.forEach(match -> flows.add(
                Flow.punting(Flow.Key.of(device, Layout.MAIN_TABLE, Layout.CONTROL_PRIORITY, match), METER))));
        return flows;
    }

    static Stream<Address> addressesOf(Edge edge) {
        return Stream.concat(
                edge.addresses().stream().map(InterfaceAddress::address),
                Stream.of(Ndp.linkLocalAddress(edge.mac())).filter(derived -> edge.runs(Family.IPV6)));
    }

    static Match.Builder requestTo(Address address) {
        return Match.builder()
                .etherType(Match.etherTypeOf(address.family()))
                .destination(Prefix.host(address))
                .protocol(Echo.protocol(address.family()))
                .icmpType(Echo.requestType(address.family()));
    }
}
