package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.router.forwarding.Punt;

/** The OpenFlow switches of one fabric. They hold the planner's flows, and do to a frame what those say. */
final class ModelSwitches {
    /** A flow in a table. Its counters outlive a replacement, as OpenFlow's do. */
    static final class Rule {
        Flow flow;
        long packets;
        long bytes;

        Rule(Flow flow) {
            this.flow = flow;
        }
    }

    /** A frame at a port. */
    record At(Port port, Frame frame) {}

    /** All that became of one frame. */
    static final class Fate {
        final List<At> exits = new ArrayList<>();
        final List<Rule> matched = new ArrayList<>();

        @Nullable
        Punt punt;

        /** Returns whether each interface got at most one copy, and that with its own destination MAC. */
        boolean isSound() {
            for (int i = 0; i < exits.size(); i++) {
                At exit = exits.get(i);
                if (exit.frame().isMarked()
                        || exits.subList(0, i).stream()
                                .anyMatch(other -> other.port().equals(exit.port())
                                        && other.frame().vlan() == exit.frame().vlan())) {
                    return false;
                }
            }
            return true;
        }
    }

    private record Table(String device, int number) {}

    /** More than a tree and a detour at each of its links can take. */
    private static final int MAX_HOPS = 30;

    private static final Comparator<Rule> HIGHEST_FIRST =
            Comparator.comparingInt(rule -> -rule.flow.key().priority());

    private final Map<Flow.Key, Rule> rules = new LinkedHashMap<>();
    private final Map<Table, List<Rule>> tables = new HashMap<>();
    private final Wiring wiring;
    private int version;

    ModelSwitches(Wiring wiring) {
        this.wiring = wiring;
    }

    boolean holds(Flow flow) {
        Rule rule = rules.get(flow.key());
        return rule != null && rule.flow.equals(flow);
    }

    boolean agrees(Flow.Key key, @Nullable Flow wanted) {
        return wanted == null ? !rules.containsKey(key) : holds(wanted);
    }

    /** Changes whenever a rule does. */
    int version() {
        return version;
    }

    Iterable<Rule> rules() {
        return Collections.unmodifiableCollection(rules.values());
    }

    void install(Flow flow) {
        version++;
        Rule rule = rules.get(flow.key());
        if (rule != null) {
            rule.flow = flow;
            return;
        }
        rule = new Rule(flow);
        rules.put(flow.key(), rule);
        List<Rule> table = table(flow.key().device(), flow.key().table());
        table.add(rule);
        table.sort(HIGHEST_FIRST);
    }

    void remove(Flow.Key key) {
        version++;
        table(key.device(), key.table()).remove(rules.remove(key));
    }

    private List<Rule> table(String device, int number) {
        return tables.computeIfAbsent(new Table(device, number), unused -> new ArrayList<>());
    }

    /** Follows a frame through the fabric, and changes nothing. */
    Fate follow(Port in, Frame frame) {
        Fate fate = new Fate();
        pipeline(in, frame, 0, fate);
        return fate;
    }

    private void pipeline(Port in, Frame frame, int hops, Fate fate) {
        if (hops > MAX_HOPS) {
            throw new Violation("a frame loops through " + in + " inside a fabric: " + frame);
        }
        Integer table = 0;
        long metadata = 0;
        while (table != null) {
            Rule rule = lookUp(table(in.device(), table), in, metadata, frame);
            if (rule == null) {
                return;
            }
            fate.matched.add(rule);
            Frame restored = frame.addressedTo(rule.flow.restoredMac());
            rule.flow.buckets().forEach(bucket -> output(liveOneOf(bucket, in), in, restored, hops, fate));
            Meter meter = rule.flow.punt();
            if (meter != null) {
                if (fate.punt != null || hops > 0) {
                    throw new Violation("a frame is punted twice, or away from its edge, at " + in + ": " + frame);
                }
                fate.punt = meter.budget() == Budget.COPY ? Punt.COPIED : Punt.MISSED;
            }
            table = rule.flow.nextTable();
            metadata = Objects.requireNonNullElse(rule.flow.metadata(), metadata);
        }
    }

    private Bucket liveOneOf(Bucket bucket, Port in) {
        Bucket backup = bucket.backup();
        return backup == null || wiring.works(Port.of(in.device(), bucket.watched())) ? bucket : backup;
    }

    private void output(Bucket bucket, Port in, Frame frame, int hops, Fate fate) {
        Frame copy = bucket.routedFrom() == null ? frame : frame.routedFrom(bucket.routedFrom());
        if (copy == null || bucket.port() == in.number()) {
            return;
        }
        boolean tagged = copy.vlan() != Match.UNTAGGED;
        if (bucket.tag() != Bucket.Tag.KEEP && tagged == (bucket.tag() == Bucket.Tag.PUSH)) {
            throw new Violation(bucket + " does not suit a frame in VLAN " + copy.vlan());
        }
        copy = bucket.tag() == Bucket.Tag.KEEP ? copy : copy.inVlan(bucket.vlan());
        copy = copy.addressedTo(bucket.label());
        Port out = bucket.port() == Bucket.IN_PORT ? in : Port.of(in.device(), bucket.port());
        if (!wiring.isInner(out)) {
            fate.exits.add(new At(out, copy));
        } else if (wiring.works(out)) {
            pipeline(wiring.farEnd(out), copy, hops + 1, fate);
        }
    }

    private static @Nullable Rule lookUp(List<Rule> table, Port in, long metadata, Frame frame) {
        for (Rule rule : table) {
            Match match = rule.flow.key().match();
            if ((match.inPort() == null || match.inPort() == in.number())
                    && (match.metadata() == null || match.metadata() == metadata)
                    && matches(match, frame)) {
                return rule;
            }
        }
        return null;
    }

    private static boolean matches(Match match, Frame frame) {
        IpPacket packet = frame.packet();
        Prefix destination = match.destination();
        return agrees(match.protocol(), packet, IpPacket::protocol)
                && (destination == null || (packet != null && destination.contains(packet.destination())))
                && agrees(match.source(), packet, IpPacket::source)
                && agrees(match.etherType(), frame, Frame::etherType)
                && agrees(match.vlan(), frame, Frame::vlan)
                && agrees(match.destinationMac(), frame, Frame::destination)
                && agrees(match.icmpType(), packet, icmp -> icmpByte(icmp, 0))
                && agrees(match.icmpCode(), packet, icmp -> icmpByte(icmp, 1))
                && (match.target() == null || match.target().equals(frame.target()));
    }

    private static <T> boolean agrees(@Nullable Object wanted, @Nullable T header, Function<T, Object> field) {
        return wanted == null || (header != null && wanted.equals(field.apply(header)));
    }

    private static int icmpByte(IpPacket packet, int at) {
        boolean icmp = packet.protocol() == IpProtocol.ICMP || packet.protocol() == IpProtocol.ICMPV6;
        return icmp ? packet.payload()[at] & 0xff : -1;
    }
}
