package org.pimfabric.fabric.edge;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.rules.Bucket;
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
    private final Map<Family, List<Prefix>> routable = new EnumMap<>(Family.class);
    private final Topology topology;
    private final PuntRates rates;

    private StandingRules(Topology topology, PuntRates rates) {
        this.topology = topology;
        this.rates = rates;
    }

    public static Map<Flow.Key, Flow> of(Topology topology, List<Edge> edges, Set<Port> linkPorts, PuntRates rates) {
        StandingRules rules = new StandingRules(topology, rates);
        Set<Family> families = EnumSet.noneOf(Family.class);
        for (Edge edge : edges) {
            families.addAll(edge.families());
            if (topology.switches().contains(edge.port().device())) {
                rules.addControlPunts(edge);
                rules.addDataPunts(edge);
            }
        }
        PingPunts.of(edges, topology).forEach(rules::add);
        for (Family family : families) {
            topology.switches().forEach(device -> rules.addMissPath(device, family));
        }
        for (Port port : linkPorts) {
            rules.add(ProbeRules.punt(port));
            if (topology.abilitiesOf(port.device()).echoes()) {
                rules.add(ProbeRules.echo(port));
            }
        }
        return rules.flows;
    }

    /** Returns the rules that hand a hybrid switch's own forwarding all that no other rule matches. */
    public static List<Flow> forOtherTraffic(Topology topology) {
        return topology.switches().stream()
                .filter(device -> !topology.abilitiesOf(device).isOfdpa())
                .map(device -> Flow.forwarding(
                        main(device, Layout.LAST_PRIORITY, Match.builder().build()),
                        List.of(Bucket.unchanged(Bucket.NORMAL))))
                .collect(Collectors.toList());
    }

    /** Returns the punts without which an edge would hear no router and no host, in each of its families. */
    public static Collection<List<Flow>> vitalPunts(Edge edge, Map<Flow.Key, Flow> standing) {
        return ControlPunts.of(edge).keySet().stream()
                .filter(ControlPunts::isVital)
                .flatMap(match ->
                        Stream.ofNullable(standing.get(main(edge.port().device(), Layout.CONTROL_PRIORITY, match))))
                .collect(Collectors.groupingBy(
                        flow -> Objects.requireNonNull(flow.key().match().etherType())))
                .values();
    }

    private void addControlPunts(Edge edge) {
        String device = edge.port().device();
        Abilities abilities = topology.abilitiesOf(device);
        boolean matchesTargets = !abilities.isOfdpa() && abilities.has(Ability.TARGET_MATCH);
        Map<Match, Budget> punts = new LinkedHashMap<>();
        ControlPunts.of(edge).forEach((match, budget) -> {
            punts.put(match, budget);
            // A switch with one table has little room, and gets these only for PIM and memberships.
            if (edge.vlan() == Edge.UNTAGGED
                    && (abilities.labels() || (!abilities.isOfdpa() && ControlPunts.isVital(match)))) {
                punts.put(priorityTagged(match), budget);
            }
        });
        punts.forEach((match, budget) -> {
            Meter meter = rates.meter(budget, edge.port());
            if (match.target() == null || matchesTargets) {
                add(Flow.punting(main(device, Layout.CONTROL_PRIORITY, match), meter));
            } else {
                // Without the target this matches the hosts' own ARP and NDP too, which must go on.
                Match anyTarget = match.toBuilder().target(null).build();
                add(Flow.sharing(main(device, Layout.CONTROL_PRIORITY, anyTarget), meter));
            }
        });
    }

    private void addDataPunts(Edge edge) {
        String device = edge.port().device();
        Abilities abilities = topology.abilitiesOf(device);
        Meter misses = rates.meter(Budget.MISS, edge.port());
        if (abilities.labels()) {
            Match onEdge = Match.builder()
                    .inPort(edge.port().number())
                    .metadata(Layout.MISSED)
                    .vlan(edge.vlan())
                    .build();
            add(Flow.punting(Flow.Key.of(device, Layout.SECOND_TABLE, Layout.MISS_PRIORITY, onEdge), misses));
            if (edge.vlan() == Edge.UNTAGGED) {
                add(Flow.punting(
                        Flow.Key.of(device, Layout.SECOND_TABLE, Layout.MISS_PRIORITY, priorityTagged(onEdge)),
                        misses));
            }
            Match onPort = Match.builder().inPort(edge.port().number()).build();
            add(Flow.punting(
                    Flow.Key.of(device, Layout.COPY_TABLE, Layout.LAST_PRIORITY, onPort),
                    rates.meter(Budget.COPY, edge.port())));
            return;
        }
        for (Family family : edge.families()) {
            for (Prefix groups : abilities.isOfdpa() ? List.of(family.allGroups()) : routable(family)) {
                Match onEdge = to(groups)
                        .inPort(edge.port().number())
                        .vlan(edge.vlan())
                        .build();
                add(Flow.punting(main(device, Layout.MISS_PUNT_PRIORITY, onEdge), misses));
            }
        }
    }

    private void addMissPath(String device, Family family) {
        Abilities abilities = topology.abilitiesOf(device);
        if (abilities.isOfdpa()) {
            addDropInAclTable(device, family);
            return;
        }
        for (Prefix groups : routable(family)) {
            Flow drop =
                    Flow.dropping(main(device, Layout.MISS_PRIORITY, to(groups).build()));
            add(abilities.labels() ? drop.thenToSecondTable(Layout.MISSED) : drop);
        }
        if (abilities.labels()) {
            add(Flow.dropping(Flow.Key.of(
                    device,
                    Layout.SECOND_TABLE,
                    Layout.LAST_PRIORITY,
                    Match.builder().build())));
        }
    }

    /** A packet that an ACL entry leaves alone goes on as the earlier tables have decided, so fewer rules will do. */
    private void addDropInAclTable(String device, Family family) {
        for (Prefix groups : LINK_SCOPE) {
            if (groups.family() == family) {
                add(Flow.sharing(
                        main(device, Layout.LINK_SCOPE_PRIORITY, to(groups).build()), null));
            }
        }
        add(Flow.dropping(
                main(device, Layout.MISS_PRIORITY, to(family.allGroups()).build())));
    }

    /** IEEE 802.1Q 9.6: a tag with VLAN 0 gives only a priority, and the frame counts as untagged. */
    private static Match priorityTagged(Match untagged) {
        return untagged.toBuilder().vlan(Match.PRIORITY_TAGGED).build();
    }

    private static Match.Builder to(Prefix groups) {
        return Match.builder().etherType(Match.etherTypeOf(groups.family())).destination(groups);
    }

    private static Flow.Key main(String device, int priority, Match match) {
        return Flow.Key.of(device, Layout.MAIN_TABLE, priority, match);
    }

    private void add(Flow flow) {
        boolean ipv6 = Integer.valueOf(Match.IPV6).equals(flow.key().match().etherType());
        if (!ipv6 || topology.abilitiesOf(flow.key().device()).has(Ability.IPV6)) {
            flows.put(flow.key(), flow);
        }
    }

    private List<Prefix> routable(Family family) {
        return routable.computeIfAbsent(family, first -> withoutLinkScope(family.allGroups()));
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
