package org.pimfabric.fabric;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pimfabric.fabric.PacketWalk.Trace;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Countdown;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** A planner over switches that take their changes one at a time, in any order, and through which packets are traced. */
final class ModelFabric implements Switches {
    final Planner planner = new Planner(this);
    final Map<Flow.Key, Flow> flows = new HashMap<>();

    /** Every change so far, as in "+a" for a flow installed in switch a, and "settle". */
    final List<String> log = new ArrayList<>();

    final Map<Flow.Key, Urgency> urgencies = new HashMap<>();
    private final Random random;
    private final List<Runnable> pending = new ArrayList<>();
    private final Set<String> switches = new TreeSet<>();
    private final Set<Link> cables = new TreeSet<>();
    private final Set<Link> known = new TreeSet<>();
    private final Set<String> failover = new TreeSet<>();
    private final Map<String, Abilities> limited = new HashMap<>();
    private final Set<String> unreachable = new TreeSet<>();
    private final Set<String> refusing = new TreeSet<>();
    private final Set<Link> dark = new TreeSet<>();
    private final Set<Link> suspected = new TreeSet<>();
    private final Map<Flow.Key, List<Runnable>> unconfirmed = new LinkedHashMap<>();
    private final Map<Port, Long> speeds = new HashMap<>();
    private final Map<Flow.Key, Flow> wanted = new HashMap<>();
    private final List<Edge> edges = new ArrayList<>();

    /** Switches are single letters, and "abc" cables a to b and b to c. */
    ModelFabric(Random random, String... chains) {
        this.random = random;
        for (String chain : chains) {
            chain.chars().forEach(letter -> switches.add(Character.toString(letter)));
            for (int i = 1; i < chain.length(); i++) {
                connect(chain.substring(i - 1, i + 1));
            }
        }
        announce();
    }

    ModelFabric(String... chains) {
        this(new Random(1), chains);
    }

    /** The link from a to b, for "ab". It uses the port numbered after the other switch's letter. */
    static Link link(String pair) {
        return Link.of(Port.of(pair.substring(0, 1), pair.charAt(1)), Port.of(pair.substring(1), pair.charAt(0)));
    }

    private void announce() {
        planner.topologyChanged(Topology.of(switches, known)
                .withAbilities(switches.stream().collect(Collectors.toMap(device -> device, this::abilitiesOf)))
                .withUnreachable(unreachable)
                .withSuspected(suspected)
                .withSpeeds(speeds));
    }

    /** Gives these switches, as in "abc", fast-failover groups. */
    ModelFabric failoverIn(String letters) {
        failover.addAll(List.of(letters.split("")));
        announce();
        return this;
    }

    void oneTableIn(String letters) {
        limit(letters, Abilities.without(Ability.TABLES));
    }

    private Abilities abilitiesOf(String device) {
        return limited.getOrDefault(
                device, failover.contains(device) ? Abilities.ALL : Abilities.without(Ability.FAST_FAILOVER));
    }

    void limit(String letters, Abilities abilities) {
        List.of(letters.split("")).forEach(device -> limited.put(device, abilities));
        announce();
        converge();
    }

    /** The controller can no longer program these switches, which go on forwarding. */
    void loseContactWith(String letters) {
        unreachable.addAll(List.of(letters.split("")));
        announce();
    }

    void refuseIn(String letters) {
        refusing.addAll(List.of(letters.split("")));
    }

    /** Every switch is reachable and takes its rules again. */
    void recover() {
        unreachable.clear();
        refusing.clear();
        List.copyOf(unconfirmed.keySet()).forEach(key -> pending.add(() -> apply(key)));
        announce();
    }

    /** One direction of a link carries nothing, and the controller suspects that. */
    void darken(String pair) {
        dark.add(link(pair));
        suspect(pair);
    }

    void suspect(String pair) {
        suspected.add(link(pair));
        announce();
    }

    /** Pulls every cable of a switch, and does not tell the controller. */
    void powerOff(String device) {
        cables.removeIf(link ->
                link.from().device().equals(device) || link.to().device().equals(device));
    }

    void setSpeed(Port port, long kilobitsPerSecond) {
        speeds.put(port, kilobitsPerSecond);
        announce();
    }

    /** Cuts a cable, and does not tell the controller. */
    void pull(String pair) {
        bothWays(pair).forEach(cables::remove);
    }

    private static List<Link> bothWays(String pair) {
        return List.of(link(pair), link(new StringBuilder(pair).reverse().toString()));
    }

    void connect(String pair) {
        cables.addAll(bothWays(pair));
        known.addAll(bothWays(pair));
        announce();
    }

    void cut(String pair) {
        pull(pair);
        forget(pair);
    }

    /** The controller loses sight of a link that still carries packets. */
    void forget(String pair) {
        bothWays(pair).forEach(known::remove);
        announce();
    }

    /** Adds an interface whose name is its place, as in "a1", or "a1.10" with a VLAN. */
    ModelFabric edges(String... names) {
        for (String name : names) {
            String[] place = name.substring(1).split("\\.");
            int index = edges.size() + 1;
            edges.add(Edge.of(
                    name,
                    Port.of(name.substring(0, 1), Long.parseLong(place[0])),
                    place.length > 1 ? Integer.parseInt(place[1]) : Edge.UNTAGGED,
                    Mac.of(new byte[] {2, 0, 0, 0, 0, (byte) index}),
                    List.of(
                            InterfaceAddress.parse("198.18." + index + ".1/24"),
                            InterfaceAddress.parse("2001:db8:" + index + "::1/64"))));
        }
        planner.configure(List.copyOf(edges), PuntRates.DEFAULT);
        converge();
        log.clear();
        return this;
    }

    Edge edge(String name) {
        return planner.edges().named(name);
    }

    static ForwardingEntry routed(String iif, String... oifs) {
        return ForwardingEntry.of(ForwardingEntry.Tree.SOURCE, iif, Arrays.asList(oifs), List.of(), false, List.of());
    }

    static SourceGroup stream(String source, String group) {
        return SourceGroup.of(Address.parse(source), Address.parse(group));
    }

    void forward(SourceGroup stream, ForwardingEntry entry) {
        planner.forward(stream, entry);
        converge();
    }

    void converge() {
        converge(() -> {});
    }

    void converge(Runnable afterEachChange) {
        while (step()) {
            afterEachChange.run();
        }
    }

    /** Makes one of the changes that have been asked for. */
    boolean step() {
        planner.flush();
        if (pending.isEmpty()) {
            return false;
        }
        pending.remove(random.nextInt(pending.size())).run();
        return true;
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
        List<Flow.Key> keys = new ArrayList<>(remove);
        remove.forEach(wanted::remove);
        for (Flow flow : install) {
            wanted.put(flow.key(), flow);
            keys.add(flow.key());
        }
        Countdown countdown = new Countdown(keys.size() + 1, answered);
        for (Flow.Key key : keys) {
            urgencies.put(key, urgency);
            unconfirmed.putIfAbsent(key, new ArrayList<>());
            pending.add(() -> {
                apply(key);
                countdown.run();
            });
        }
        countdown.run();
    }

    private void apply(Flow.Key key) {
        Flow flow = wanted.get(key);
        if (unreachable.contains(key.device()) || (flow != null && refusing.contains(key.device()))) {
            return;
        }
        if (!Objects.equals(flow, flows.get(key))) {
            flows.compute(key, (same, old) -> flow);
            log.add((flow == null ? "-" : "+") + key.device());
        }
        Optional.ofNullable(unconfirmed.remove(key)).ifPresent(waiting -> waiting.forEach(Runnable::run));
    }

    @Override
    public void whenConfirmed(Flow.Key key, Runnable then) {
        if (unconfirmed.containsKey(key)) {
            unconfirmed.get(key).add(then);
        } else {
            then.run();
        }
    }

    @Override
    public void settle(Runnable done) {
        pending.add(() -> {
            log.add("settle");
            done.run();
        });
    }

    @Override
    public FlowStatus status(Flow flow) {
        return flow.equals(flows.get(flow.key())) ? FlowStatus.INSTALLED : FlowStatus.PENDING;
    }

    @Override
    public String refusalOf(Flow flow) {
        return refusing.contains(flow.key().device()) && status(flow) != FlowStatus.INSTALLED ? "it refuses" : null;
    }

    List<Flow> streamFlows() {
        return flows.values().stream()
                .filter(flow -> flow.key().match().source() != null)
                .toList();
    }

    /** The rules of entrances and branches, but for the leaves, which stand on every link port of an edge switch. */
    List<Flow> trunkFlows() {
        return flows.values().stream()
                .filter(flow -> flow.key().match().etherType() == null
                        && !flow.buckets().isEmpty())
                .toList();
    }

    /** Returns the changes that an event causes, without the waits. */
    List<String> changesOf(Runnable event) {
        converge();
        log.clear();
        event.run();
        converge();
        return log.stream().filter(change -> !change.equals("settle")).toList();
    }

    static byte[] frameOf(SourceGroup stream) {
        return frameOf(UdpDatagram.of(5000, 5000, new byte[20]).toPacket(stream.source(), stream.group(), 9));
    }

    static byte[] frameOf(IpPacket packet) {
        return EthernetFrame.of(Mac.forGroup(packet.destination()), Mac.parse("02:ff:00:00:00:01"), 0, packet)
                .toBytes();
    }

    Trace send(String edge, SourceGroup stream) {
        return send(edge(edge).port(), edge(edge).vlan(), frameOf(stream));
    }

    /** The frame itself is untagged. */
    Trace send(Port port, int vlan, byte[] frame) {
        return new PacketWalk(flows.values(), planner.topology(), edges, cables, dark).follow(port, vlan, frame);
    }
}
