package org.pimfabric.fabric.edge;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.SourceGroup;

/** Maps between frames on switch ports and frames on the router's interfaces. Immutable, so any thread may use it. */
public final class Edges {
    public static final Edges NONE = new Edges(List.of());

    private static final int DOT1Q = 0x8100;
    private static final int TAG_LENGTH = 4;
    private static final int TAG_OFFSET = Headers.ETHER_TYPE_OFFSET;

    private final List<Edge> all;
    private final Map<String, Edge> byName = new HashMap<>();
    private final Map<Port, Map<Integer, Edge>> byPortAndVlan = new HashMap<>();
    private final Map<String, Map<Match, Budget>> controlPunts = new HashMap<>();

    private final Set<Address> addresses = new HashSet<>();

    public Edges(List<Edge> edges) {
        all = List.copyOf(edges);
        for (Edge edge : all) {
            byName.put(edge.name(), edge);
            byPortAndVlan.computeIfAbsent(edge.port(), port -> new HashMap<>()).put(edge.vlan(), edge);
            controlPunts.put(edge.name(), ControlPunts.of(edge));
            PingPunts.addressesOf(edge).forEach(addresses::add);
        }
    }

    public List<Edge> all() {
        return all;
    }

    public @Nullable Edge named(String interfaceName) {
        return byName.get(interfaceName);
    }

    public boolean hasPort(Port port) {
        return byPortAndVlan.containsKey(port);
    }

    /** Reads a frame that a switch sent up. Returns null unless it came by an edge and is the router's business. */
    public @Nullable Arrival arrival(Port port, byte[] frame) {
        if (frame.length < Headers.ETHERNET_LENGTH + TAG_LENGTH) {
            return null;
        }
        Edge edge = byPortAndVlan.getOrDefault(port, Map.of()).get(vlanOf(frame));
        if (edge == null) {
            return null;
        }
        byte[] untagged = withoutTag(frame);
        Headers headers = new Headers(untagged);
        for (Map.Entry<Match, Budget> punt :
                controlPunts.getOrDefault(edge.name(), Map.of()).entrySet()) {
            if (headers.matches(punt.getKey())) {
                Arrival.Kind onLink = headers.isHello() ? Arrival.Kind.HELLO : Arrival.Kind.CONTROL;
                return new Arrival(
                        edge.name(), untagged, punt.getValue() == Budget.UNICAST ? Arrival.Kind.BULK : onLink, null);
            }
        }
        Address destination = headers.destination();
        if (destination != null
                && addresses.contains(destination)
                && headers.matches(PingPunts.requestTo(destination).build())) {
            return new Arrival(edge.name(), untagged, Arrival.Kind.BULK, null);
        }
        SourceGroup stream = streamOf(headers);
        return stream == null || !edge.runs(stream.group().family())
                ? null
                : new Arrival(edge.name(), untagged, Arrival.Kind.BULK, stream);
    }

    /** Whether a frame is for a group that routers forward. No other app may flood it, whatever port it came by. */
    public static boolean isRoutableMulticast(byte[] frame) {
        return frame.length >= Headers.ETHERNET_LENGTH + TAG_LENGTH && streamOf(new Headers(withoutTag(frame))) != null;
    }

    /** Returns an untagged frame as it must leave an edge's port. */
    public static byte[] onWire(Edge edge, byte[] frame) {
        if (edge.vlan() == Edge.UNTAGGED) {
            return frame;
        }
        return ByteBuffer.allocate(frame.length + TAG_LENGTH)
                .put(frame, 0, TAG_OFFSET)
                .putShort((short) DOT1Q)
                .putShort((short) edge.vlan())
                .put(frame, TAG_OFFSET, frame.length - TAG_OFFSET)
                .array();
    }

    private static @Nullable SourceGroup streamOf(Headers headers) {
        Address source = headers.source();
        Address group = headers.destination();
        return source != null && group != null && group.isRoutableGroup() ? SourceGroup.of(source, group) : null;
    }

    private static boolean isTagged(byte[] frame) {
        return Headers.word(frame, TAG_OFFSET) == DOT1Q;
    }

    private static int vlanOf(byte[] frame) {
        return isTagged(frame) ? Headers.word(frame, TAG_OFFSET + 2) & 0xfff : Edge.UNTAGGED;
    }

    private static byte[] withoutTag(byte[] frame) {
        if (!isTagged(frame)) {
            return frame;
        }
        return ByteBuffer.allocate(frame.length - TAG_LENGTH)
                .put(frame, 0, TAG_OFFSET)
                .put(frame, TAG_OFFSET + TAG_LENGTH, frame.length - TAG_OFFSET - TAG_LENGTH)
                .array();
    }
}
