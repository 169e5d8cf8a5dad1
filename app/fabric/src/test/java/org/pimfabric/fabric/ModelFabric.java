package org.pimfabric.fabric;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Headers;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Countdown;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Match;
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
    /** Where one packet went. */
    record Trace(List<Exit> exits, List<Link> links, List<Budget> punts, List<Port> unmatched) {
        List<String> receivers() {
            return exits.stream().map(Exit::name).toList();
        }
    }

    record Exit(String name, boolean routed, int switchesCrossed) {}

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
    private final Set<String> oneTable = new TreeSet<>();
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
                .withFailover(failover)
                .withOneTable(oneTable)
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
        oneTable.addAll(List.of(letters.split("")));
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
        Trace trace = new Trace(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        enter(port, vlan, frame, 1, trace);
        return trace;
    }

    private static byte[] addressedTo(Mac mac, byte[] frame) {
        return mac == null
                ? frame
                : ByteBuffer.wrap(frame.clone()).put(mac.toBytes()).array();
    }

    private void enter(Port port, int vlan, byte[] frame, int crossed, Trace trace) {
        Headers headers = new Headers(frame);
        if (crossed > switches.size() * switches.size()) {
            throw new AssertionError("a packet loops: " + trace.links());
        }
        Optional<Flow> hit = lookUp(0, 0, port, vlan, headers);
        if (hit.isEmpty() || hit.get().shared()) {
            trace.unmatched().add(port);
        }
        while (hit.isPresent()) {
            Flow flow = hit.get();
            flow.buckets()
                    .forEach(bucket ->
                            leave(bucket, port, vlan, addressedTo(flow.restoredMac(), frame), crossed, trace));
            if (flow.punt() != null) {
                trace.punts().add(flow.punt().budget());
            }
            hit = Optional.ofNullable(flow.nextTable())
                    .flatMap(table ->
                            lookUp(table, Objects.requireNonNullElse(flow.metadata(), 0L), port, vlan, headers));
        }
    }

    private Optional<Flow> lookUp(int table, long metadata, Port port, int vlan, Headers headers) {
        return flows.values().stream()
                .filter(flow ->
                        flow.key().table() == table && flow.key().device().equals(port.device()))
                .filter(flow -> {
                    Match match = flow.key().match();
                    return (match.inPort() == null || match.inPort() == port.number())
                            && (match.vlan() == null || match.vlan() == vlan)
                            && (match.metadata() == null || match.metadata() == metadata)
                            && headers.matches(match);
                })
                .max(Comparator.comparing(flow -> flow.key().priority()));
    }

    private void leave(Bucket bucket, Port in, int vlan, byte[] frame, int crossed, Trace trace) {
        if (bucket.backup() != null
                && cables.stream().noneMatch(link -> link.from().equals(Port.of(in.device(), bucket.watched())))) {
            leave(bucket.backup(), in, vlan, frame, crossed, trace);
            return;
        }
        if (bucket.port() == in.number()) {
            return;
        }
        Port out = bucket.port() == Bucket.IN_PORT ? in : Port.of(in.device(), bucket.port());
        boolean needsTag = bucket.tag() == Bucket.Tag.POP || bucket.tag() == Bucket.Tag.SET;
        if (bucket.tag() != Bucket.Tag.KEEP && needsTag == (vlan == Edge.UNTAGGED)) {
            throw new AssertionError(bucket + " is wrong for a packet in VLAN " + vlan);
        }
        int outVlan = bucket.tag() == Bucket.Tag.KEEP ? vlan : bucket.vlan();
        for (Edge edge : edges) {
            if (edge.port().equals(out) && edge.vlan() == outVlan) {
                if (bucket.label() != null || (frame[0] & 1) == 0) {
                    throw new AssertionError("a labelled packet leaves by " + edge.name());
                }
                trace.exits().add(new Exit(edge.name(), edge.mac().equals(bucket.routedFrom()), crossed));
            }
        }
        for (Link link : cables) {
            if (link.from().equals(out) && !dark.contains(link)) {
                if (bucket.routedFrom() != null || bucket.tag() != Bucket.Tag.KEEP) {
                    throw new AssertionError("rewritten inside the fabric: " + bucket);
                }
                trace.links().add(link);
                enter(link.to(), outVlan, addressedTo(bucket.label(), frame), crossed + 1, trace);
            }
        }
    }
}
