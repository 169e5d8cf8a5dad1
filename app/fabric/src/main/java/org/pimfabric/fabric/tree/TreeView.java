package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.fabric.trunk.Leg;
import org.pimfabric.fabric.trunk.Trunk;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** One stream's way through the fabric, at one moment. */
@AutoValue
public abstract class TreeView {
    /** What one switch does with the stream. */
    @AutoValue
    public abstract static class Rule {
        public abstract Port in();

        /** The links by which the stream goes on to other switches. */
        public abstract List<Link> links();

        /** The interfaces on this switch by which it leaves the fabric. */
        public abstract List<String> exits();

        /** The worst among the stream's own flow here and those of its trunk. */
        public abstract FlowStatus status();

        /** Why one of those has failed. */
        public abstract @Nullable String refusal();

        static Rule of(Port in, List<Link> links, List<String> exits, List<Flow> flows, Switches switches) {
            return new AutoValue_TreeView_Rule(
                    in,
                    List.copyOf(links),
                    exits,
                    flows.stream()
                            .map(switches::status)
                            .max(Comparator.naturalOrder())
                            .orElse(FlowStatus.PENDING),
                    flows.stream()
                            .map(switches::refusalOf)
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElse(null));
        }
    }

    /** An outgoing interface that gets nothing, because the stream's booking does not fit on the way to it. */
    @AutoValue
    public abstract static class Refusal {
        public abstract String interfaceName();

        /** Of a port that is full. */
        public abstract PortLoad load();

        public static Refusal of(String interfaceName, PortLoad load) {
            return new AutoValue_TreeView_Refusal(interfaceName, load);
        }
    }

    public abstract SourceGroup stream();

    public abstract ForwardingEntry entry();

    /** One for each switch on the tree, the root first; none if the incoming interface is absent or its switch is. */
    public abstract List<Rule> rules();

    /** The outgoing interfaces to which there is no path. */
    public abstract List<String> unreachable();

    /** What the stream has booked on each port that it leaves by, or zero. */
    public abstract long kilobitsPerSecond();

    public abstract List<Refusal> refusals();

    public abstract List<Shortfall> shortfalls();

    /** The links that take over when a protected link of the tree, or the switch behind it, fails. */
    public abstract Map<Link, List<Link>> detours();

    /** {@code flowOf} gives the stream's flow for a hop. */
    public static TreeView of(
            SourceGroup stream, Tree tree, TreeTable table, Function<Hop, Flow> flowOf, Switches switches) {
        Entrance entrance = tree.entrance();
        Trunk trunk = entrance == null ? null : table.trunkOf(entrance);
        Map<String, List<Flow>> flows = new HashMap<>();
        Consumer<Flow> note = flow -> flows.computeIfAbsent(flow.key().device(), none -> new ArrayList<>())
                .add(flow);
        Map<String, List<String>> exits = new HashMap<>();
        List<Port> ins = new ArrayList<>();
        for (Hop hop : tree.hops()) {
            if (hop.ingress() == null
                    || Objects.equals(hop.ingress(), tree.entry().iif())) {
                note.accept(flowOf.apply(hop));
                exits.put(hop.device(), hop.exits());
                if (hop.ingress() != null) {
                    ins.add(Port.of(hop.device(), Objects.requireNonNull(hop.inPort())));
                }
            }
        }
        Map<Link, List<Link>> detours = new TreeMap<>();
        if (entrance != null && trunk != null) {
            note.accept(trunk.flowFrom(entrance));
            for (Leg leg : trunk.usualLegs()) {
                note.accept(leg.beyond().flow());
                if (!leg.beyond().delivers()) {
                    exits.remove(leg.link().to().device());
                }
                if (leg.backup() != null && leg.detour().stream().allMatch(table.paths()::has)) {
                    detours.put(leg.link(), leg.detour());
                }
            }
        }
        List<Link> links = trunk == null ? tree.ownLinks() : trunk.links();
        links.forEach(link -> ins.add(link.to()));
        List<Rule> rules = new ArrayList<>();
        for (Port in : ins) {
            rules.add(Rule.of(
                    in,
                    links.stream()
                            .filter(link -> link.from().device().equals(in.device()))
                            .collect(Collectors.toList()),
                    exits.getOrDefault(in.device(), List.of()),
                    flows.getOrDefault(in.device(), List.of()),
                    switches));
        }
        List<Refusal> refusals = new ArrayList<>();
        tree.refused()
                .forEach((name, full) ->
                        refusals.add(Refusal.of(name, table.bookings().load(full))));
        return new AutoValue_TreeView(
                stream,
                tree.entry(),
                List.copyOf(rules),
                unreachable(tree, rules),
                tree.rate(),
                List.copyOf(refusals),
                tree.shortfalls(),
                Collections.unmodifiableMap(detours));
    }

    private static List<String> unreachable(Tree tree, List<Rule> rules) {
        Set<String> oifs = new TreeSet<>(tree.entry().routed());
        oifs.addAll(tree.entry().bridged());
        oifs.removeAll(tree.refused().keySet());
        tree.shortfalls().forEach(shortfall -> oifs.remove(shortfall.interfaceName()));
        rules.forEach(rule -> rule.exits().forEach(oifs::remove));
        return List.copyOf(oifs);
    }
}
