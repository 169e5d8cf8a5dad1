package org.pimfabric.fabric;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.pimfabric.fabric.abilities.Rewrite;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Headers;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.packet.Mac;

/** Follows one packet through the flows that the switches hold, and fails if a switch is asked for what it cannot do. */
final class PacketWalk {
    /** Where one packet went. */
    record Trace(List<Exit> exits, List<Link> links, List<Budget> punts, List<Port> unmatched) {
        List<String> receivers() {
            return exits.stream().map(Exit::name).toList();
        }
    }

    record Exit(String name, int decrements, boolean fromItsMac, int switchesCrossed) {
        Exit(String name, boolean routed, int switchesCrossed) {
            this(name, routed ? 1 : 0, routed, switchesCrossed);
        }

        boolean routed() {
            return decrements == 1 && fromItsMac;
        }
    }

    /** The frame itself is untagged. */
    private record Packet(byte[] frame, int vlan, int decrements, Mac from, int crossed) {
        Packet addressedTo(Mac mac) {
            return mac == null
                    ? this
                    : new Packet(
                            ByteBuffer.wrap(frame.clone()).put(mac.toBytes()).array(), vlan, decrements, from, crossed);
        }

        Packet after(Bucket bucket) {
            boolean needsTag = bucket.tag() == Bucket.Tag.POP || bucket.tag() == Bucket.Tag.SET;
            if (bucket.tag() != Bucket.Tag.KEEP && needsTag == (vlan == Edge.UNTAGGED)) {
                throw new AssertionError(bucket + " is wrong for a packet in VLAN " + vlan);
            }
            Mac sender = bucket.routedFrom() == null ? from : bucket.routedFrom();
            return new Packet(
                            frame,
                            bucket.vlanAfter(vlan),
                            decrements + (bucket.decrementsTtl() ? 1 : 0),
                            sender,
                            crossed + 1)
                    .addressedTo(bucket.label());
        }
    }

    private final Collection<Flow> flows;
    private final Topology topology;
    private final List<Edge> edges;
    private final Set<Link> cables;
    private final Set<Link> dark;
    private final Trace trace = new Trace(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

    PacketWalk(Collection<Flow> flows, Topology topology, List<Edge> edges, Set<Link> cables, Set<Link> dark) {
        this.flows = flows;
        this.topology = topology;
        this.edges = edges;
        this.cables = cables;
        this.dark = dark;
    }

    Trace follow(Port port, int vlan, byte[] frame) {
        enter(port, new Packet(frame, vlan, 0, null, 0));
        return trace;
    }

    private void enter(Port port, Packet packet) {
        Headers headers = new Headers(packet.frame());
        if (packet.crossed() > topology.switches().size() * topology.switches().size()) {
            throw new AssertionError("a packet loops: " + trace.links());
        }
        Optional<Flow> hit = lookUp(0, 0, port, packet.vlan(), headers);
        if (hit.isEmpty() || hit.get().shared()) {
            trace.unmatched().add(port);
        }
        while (hit.isPresent()) {
            Flow flow = hit.get();
            flow.buckets().forEach(bucket -> leave(bucket, port, packet.addressedTo(flow.restoredMac())));
            if (flow.punt() != null) {
                trace.punts().add(flow.punt().budget());
            }
            hit = Optional.ofNullable(flow.nextTable())
                    .flatMap(table -> lookUp(
                            table, Objects.requireNonNullElse(flow.metadata(), 0L), port, packet.vlan(), headers));
        }
    }

    private Optional<Flow> lookUp(int table, long metadata, Port port, int vlan, Headers headers) {
        return flows.stream()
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

    private void leave(Bucket bucket, Port in, Packet arrived) {
        if (bucket.backup() != null
                && cables.stream().noneMatch(link -> link.from().equals(Port.of(in.device(), bucket.watched())))) {
            leave(bucket.backup(), in, arrived);
            return;
        }
        if (bucket.port() == in.number()) {
            return;
        }
        for (Rewrite rewrite : Rewrite.values()) {
            if (bucket.makes(rewrite) && !topology.abilitiesOf(in.device()).has(rewrite.inFlow)) {
                throw new AssertionError(in.device() + " cannot do " + bucket);
            }
        }
        Port out = bucket.port() == Bucket.IN_PORT ? in : Port.of(in.device(), bucket.port());
        Packet packet = arrived.after(bucket);
        for (Edge edge : edges) {
            if (edge.port().equals(out) && edge.vlan() == packet.vlan()) {
                if (bucket.label() != null || (packet.frame()[0] & 1) == 0) {
                    throw new AssertionError("a labelled packet leaves by " + edge.name());
                }
                trace.exits()
                        .add(new Exit(
                                edge.name(), packet.decrements(), edge.mac().equals(packet.from()), packet.crossed()));
            }
        }
        for (Link link : cables) {
            if (link.from().equals(out) && !dark.contains(link)) {
                if (Stream.of(Rewrite.values()).anyMatch(rewrite -> bucket.makes(rewrite) && everySwitchCan(rewrite))) {
                    throw new AssertionError("needlessly rewritten inside the fabric: " + bucket);
                }
                trace.links().add(link);
                enter(link.to(), packet);
            }
        }
    }

    private boolean everySwitchCan(Rewrite rewrite) {
        return topology.abilities().values().stream().allMatch(each -> each.rewritesEachCopy(rewrite));
    }
}
