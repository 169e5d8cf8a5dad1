package org.pimfabric.fabric;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;

/** The rules that a switch holds whatever streams there are: the punts, and the fate of multicast with no tree. */
final class StandingRules {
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

    static Map<Flow.Key, Flow> of(List<String> switches, List<Edge> edges, PuntRates rates) {
        StandingRules rules = new StandingRules(rates);
        Set<Family> families = EnumSet.noneOf(Family.class);
        for (Edge edge : edges) {
            for (Family family : Family.values()) {
                if (edge.runs(family)) {
                    families.add(family);
                }
            }
            if (switches.contains(edge.port().device())) {
                rules.addPunts(edge);
            }
        }
        for (Family family : families) {
            List<Prefix> routable = withoutLinkScope(family.allGroups());
            switches.forEach(device -> rules.addMissPath(device, routable));
        }
        return rules.flows;
    }

    private void addPunts(Edge edge) {
        String device = edge.port().device();
        ControlPunts.of(edge).forEach((match, budget) -> {
            add(Flow.punting(
                    Flow.Key.of(device, Layout.MAIN_TABLE, Layout.CONTROL_PRIORITY, match),
                    rates.meter(budget, edge.port())));
        });
        Match onEdge =
                Match.builder().inPort(edge.port().number()).vlan(edge.vlan()).build();
        add(Flow.punting(
                Flow.Key.of(device, Layout.MISS_TABLE, Layout.MISS_PRIORITY, onEdge),
                rates.meter(Budget.MISS, edge.port())));
        Match onPort = Match.builder().inPort(edge.port().number()).build();
        add(Flow.punting(
                Flow.Key.of(device, Layout.COPY_TABLE, Layout.LAST_PRIORITY, onPort),
                rates.meter(Budget.COPY, edge.port())));
    }

    private void addMissPath(String device, List<Prefix> routable) {
        for (Prefix groups : routable) {
            Match match = Match.builder()
                    .etherType(Match.etherTypeOf(groups.family()))
                    .destination(groups)
                    .build();
            add(Flow.passing(Flow.Key.of(device, Layout.MAIN_TABLE, Layout.MISS_PRIORITY, match), Layout.MISS_TABLE));
        }
        add(Flow.dropping(last(device, Layout.MISS_TABLE)));
    }

    private static Flow.Key last(String device, int table) {
        return Flow.Key.of(device, table, Layout.LAST_PRIORITY, Match.builder().build());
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
