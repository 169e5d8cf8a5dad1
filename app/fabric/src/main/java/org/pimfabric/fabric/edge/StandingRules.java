package org.pimfabric.fabric.edge;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.ProbeRules;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;

/** The rules that a switch holds whatever streams there are: the punts, and the fate of multicast with no tree. */
public final class StandingRules {
    /** Groups that never leave their link, and are left to other apps. OpenFlow cannot match "all but these". */
    private static final List<Prefix> LINK_SCOPE = List.of(
            Prefix.parse("224.0.0.0/24"),
            Prefix.parse("ff00::/15"),
            Prefix.parse("ff02::/16"),
            Prefix.parse("ff10::/15"),
            Prefix.parse("ff12::/16"),
            Prefix.parse("ff30::/15"),
            Prefix.parse("ff32::/16"));

    private final Map<Flow.Key, Flow> flows = new LinkedHashMap<>();
    private final PuntRates rates;

    private StandingRules(PuntRates rates) {
        this.rates = rates;
    }

    public static Map<Flow.Key, Flow> of(Topology topology, List<Edge> edges, Set<Port> linkPorts, PuntRates rates) {
        StandingRules rules = new StandingRules(rates);
        Set<Family> families = EnumSet.noneOf(Family.class);
        for (Edge edge : edges) {
            families.addAll(edge.families());
            String device = edge.port().device();
            if (topology.oneTable().contains(device)) {
                rules.addPuntsInOneTable(edge);
            } else if (topology.switches().contains(device)) {
                rules.addPunts(edge);
            }
        }
        for (Family family : families) {
            List<Prefix> routable = withoutLinkScope(family.allGroups());
            for (String device : topology.switches()) {
                if (topology.oneTable().contains(device)) {
                    rules.addDropInOneTable(device, family);
                } else {
                    rules.addMissPath(device, routable);
                }
            }
        }
        for (Port port : linkPorts) {
            rules.add(ProbeRules.punt(port));
            if (!topology.oneTable().contains(port.device())) {
                rules.add(ProbeRules.echo(port));
            }
        }
        return rules.flows;
    }

    private void addPunts(Edge edge) {
        String device = edge.port().device();
        ControlPunts.of(edge)
                .forEach((match, budget) -> add(
                        Flow.punting(main(device, Layout.CONTROL_PRIORITY, match), rates.meter(budget, edge.port()))));
        Match onEdge = Match.builder()
                .inPort(edge.port().number())
                .metadata(Layout.MISSED)
                .vlan(edge.vlan())
                .build();
        add(Flow.punting(
                Flow.Key.of(device, Layout.SECOND_TABLE, Layout.MISS_PRIORITY, onEdge),
                rates.meter(Budget.MISS, edge.port())));
        Match onPort = Match.builder().inPort(edge.port().number()).build();
        add(Flow.punting(
                Flow.Key.of(device, Layout.COPY_TABLE, Layout.LAST_PRIORITY, onPort),
                rates.meter(Budget.COPY, edge.port())));
    }

    private void addPuntsInOneTable(Edge edge) {
        String device = edge.port().device();
        ControlPunts.of(edge).forEach((match, budget) -> {
            Flow.Key key = main(
                    device,
                    Layout.CONTROL_PRIORITY,
                    match.toBuilder().target(null).build());
            Meter meter = rates.meter(budget, edge.port());
            // Without the target this matches the hosts' own ARP and NDP too, which must go on.
            add(match.target() == null ? Flow.punting(key, meter) : Flow.sharing(key, meter));
        });
        for (Family family : edge.families()) {
            Match onEdge = to(family.allGroups())
                    .inPort(edge.port().number())
                    .vlan(edge.vlan())
                    .build();
            add(Flow.punting(main(device, Layout.MISS_PUNT_PRIORITY, onEdge), rates.meter(Budget.MISS, edge.port())));
        }
    }

    private void addDropInOneTable(String device, Family family) {
        for (Prefix groups : LINK_SCOPE) {
            if (groups.family() == family) {
                add(Flow.sharing(
                        main(device, Layout.LINK_SCOPE_PRIORITY, to(groups).build()), null));
            }
        }
        add(Flow.dropping(
                main(device, Layout.MISS_PRIORITY, to(family.allGroups()).build())));
    }

    private void addMissPath(String device, List<Prefix> routable) {
        for (Prefix groups : routable) {
            add(Flow.dropping(main(device, Layout.MISS_PRIORITY, to(groups).build()))
                    .thenToSecondTable(Layout.MISSED));
        }
        add(Flow.dropping(Flow.Key.of(
                device,
                Layout.SECOND_TABLE,
                Layout.LAST_PRIORITY,
                Match.builder().build())));
    }

    private static Match.Builder to(Prefix groups) {
        return Match.builder().etherType(Match.etherTypeOf(groups.family())).destination(groups);
    }

    private static Flow.Key main(String device, int priority, Match match) {
        return Flow.Key.of(device, Layout.MAIN_TABLE, priority, match);
    }

    private void add(Flow flow) {
        flows.put(flow.key(), flow);
    }

    /** The fewest prefixes that cover the routable part of a range. */
    private static List<Prefix> withoutLinkScope(Prefix range) {
        if (LINK_SCOPE.stream().anyMatch(scoped -> scoped.contains(range))) {
            return List.of();
        }
        if (LINK_SCOPE.stream().noneMatch(range::contains)) {
            return List.of(range);
        }
        byte[] upperHalf = range.address().toBytes();
        upperHalf[range.length() / Byte.SIZE] |= (byte) (0x80 >> (range.length() % Byte.SIZE));
        List<Prefix> parts = new ArrayList<>(withoutLinkScope(Prefix.of(range.address(), range.length() + 1)));
        parts.addAll(withoutLinkScope(Prefix.of(Address.of(upperHalf), range.length() + 1)));
        return parts;
    }
}
