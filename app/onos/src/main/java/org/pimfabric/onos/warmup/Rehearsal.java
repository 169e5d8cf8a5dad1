package org.pimfabric.onos.warmup;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.DeserializationException;
import org.onlab.packet.Ethernet;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.InstantSwitches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.Router;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;

/** A router and a planner of their own, between two made-up neighbours. Nothing that they give out goes anywhere. */
final class Rehearsal implements RouterOutput {
    private static final int PER_MESSAGE = 70;
    private static final int MESSAGES_PER_BATCH = 8;
    private static final int HOLD_SECONDS = 210;
    private static final int FIRST_GROUP = 0xe8010000;

    /** The real planner, too, gets only the first streams of a burst while the joins are still coming. */
    private static final int STREAMS_PLANNED = 1_000;

    private static final Mac MAC = Mac.parse("02:00:00:00:00:01");
    private static final Mac NEIGHBOR_MAC = Mac.parse("02:00:00:00:00:02");
    private static final Edge UP = edge("up", "a", "192.0.2.1/24");
    private static final Edge DOWN = edge("down", "b", "198.51.100.1/24");
    private static final Address UPSTREAM = Address.parse("192.0.2.2");
    private static final Address DOWNSTREAM = Address.parse("198.51.100.2");
    private static final Prefix SOURCES = Prefix.parse("203.0.113.0/24");
    private static final EncodedSource SOURCE = EncodedSource.sourceTree(Address.parse("203.0.113.10"));

    private final Planner planner = new Planner(new InstantSwitches());
    private final Router router = new Router(this, new Random(0), 0);
    private long now;
    private int entries;

    /** Has the downstream neighbour join the streams, and returns how many of them the router came to forward. */
    int play(int streams) throws DeserializationException {
        planner.configure(List.of(UP, DOWN), PuntRates.DEFAULT);
        planner.topologyChanged(triangle());
        router.configure(RouterConfig.builder()
                .interfaces(List.of(interfaceOf(UP), interfaceOf(DOWN)))
                .routes(List.of(StaticRoute.of(SOURCES, UPSTREAM)))
                .build());
        meet(UP, UPSTREAM);
        meet(DOWN, DOWNSTREAM);
        for (int first = 0; first < streams; first += PER_MESSAGE) {
            receive(DOWN, DOWNSTREAM, joins(first, Math.min(streams, first + PER_MESSAGE)));
            if (first % (PER_MESSAGE * MESSAGES_PER_BATCH) == 0) {
                flush();
            }
        }
        flush();
        return entries;
    }

    private void meet(Edge edge, Address neighbor) throws DeserializationException {
        router.linkChanged(edge.name(), true);
        receive(edge, neighbor, Hello.builder().holdtimeSeconds(HOLD_SECONDS).build());
    }

    private void receive(Edge edge, Address neighbor, PimMessage message) throws DeserializationException {
        IpPacket packet = PimCodec.encode(message, neighbor);
        byte[] frame = EthernetFrame.of(
                        Mac.forGroup(packet.destination()), NEIGHBOR_MAC, EthernetFrame.UNTAGGED, packet)
                .toBytes();
        // ONOS parses each packet that a switch sends up, before the app sees it.
        Ethernet.deserializer().deserialize(frame, 0, frame.length);
        Arrival arrival = Objects.requireNonNull(planner.edges().arrival(edge.port(), frame));
        router.advanceTo(++now);
        router.receive(arrival.interfaceName(), arrival.frame(), Punt.MISSED);
    }

    private void flush() {
        router.flush();
        planner.flush();
    }

    @Override
    public void send(String interfaceName, byte[] frame) {
        // The neighbours are made up.
    }

    @Override
    public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
        if (!planner.has(stream) && ++entries <= STREAMS_PLANNED) {
            planner.forward(stream, entry);
        }
    }

    private static JoinPrune joins(int first, int end) {
        List<GroupSet> groups = IntStream.range(first, end)
                .mapToObj(stream -> Address.of(ByteBuffer.allocate(Integer.BYTES)
                        .putInt(FIRST_GROUP + stream)
                        .array()))
                .map(group -> GroupSet.joining(group, SOURCE))
                .collect(Collectors.toList());
        return JoinPrune.of(DOWN.addresses().get(0).address(), HOLD_SECONDS, groups);
    }

    private static Edge edge(String name, String device, String address) {
        return Edge.of(name, Port.of(device, 3), Edge.UNTAGGED, MAC, List.of(InterfaceAddress.parse(address)));
    }

    private static InterfaceConfig interfaceOf(Edge edge) {
        return InterfaceConfig.builder(edge.name(), edge.mac(), edge.addresses())
                .build();
    }

    /** The smallest fabric in which a link can be protected. */
    private static Topology triangle() {
        List<String> switches = List.of("a", "b", "c");
        List<Link> links = new ArrayList<>();
        for (int i = 0; i < switches.size(); i++) {
            Port near = Port.of(switches.get(i), 1);
            Port far = Port.of(switches.get((i + 1) % switches.size()), 2);
            links.addAll(List.of(Link.of(near, far), Link.of(far, near)));
        }
        return Topology.of(switches, links);
    }
}
