package org.pimfabric.lab.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Peer;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;
import org.pimfabric.packet.pim.PimCodec;

/** Neighbours and hosts ask for more than the default limits allow, in both families, while a few streams run. */
final class OverloadBenchmark {
    private static final int RUNNING_STREAMS = 4;
    private static final int PER_MESSAGE = 30;
    private static final String SOURCES6 = "2001:db8:9::/64";

    /** The default limit on memberships is that of ten interfaces, and that on routes of two. */
    private static final int PORTS = 11;

    private static final int PORTS_THAT_JOIN = 3;

    /** One port's neighbour in one family, which is also its host. */
    private record Asker(int port, Family family, Peer peer, Address router) {}

    private final int routesEach;
    private final int membershipsEach;
    private final Transit transit;
    private final List<Asker> askers = new ArrayList<>();

    private OverloadBenchmark(Lab lab, boolean full) {
        routesEach = full ? 100_000 : 300;
        membershipsEach = routesEach / 5;
        transit = Transit.overTwoSpines(lab);
        transit.fabric.edge("up6", LeafSpine.LEAF_1, "2001:db8:1::1/64");
        transit.fabric.route(SOURCES6, "2001:db8:1::2");
        for (int port = 0; port < PORTS; port++) {
            String subnet = "198.18." + (20 + port);
            Edge edge = transit.fabric.edge(
                    "port" + port, LeafSpine.LEAF_2, subnet + ".1/24", "2001:db8:" + (20 + port) + "::1/64");
            askers.add(new Asker(
                    port, Family.IPV4, lab.peer("four" + port, edge, subnet + ".2/24"), Address.parse(subnet + ".1")));
            askers.add(new Asker(
                    port,
                    Family.IPV6,
                    lab.peer("six" + port, edge, "fe80::2/64"),
                    Ndp.linkLocalAddress(Mac.parse(edge.mac()))));
        }
    }

    static void run(Lab lab, boolean full) {
        new OverloadBenchmark(lab, full).measure(full);
    }

    private void measure(boolean full) {
        Traffic traffic = new Traffic(transit);
        transit.start().install(RUNNING_STREAMS);
        ControllerProcess controller = new ControllerProcess();
        List<Integer> running = IntStream.range(0, RUNNING_STREAMS).boxed().toList();

        Traffic.Loss loss = traffic.lossDuring(running, () -> {
            askers.stream().filter(asker -> asker.port() < PORTS_THAT_JOIN).forEach(this::join);
            askers.forEach(this::report);
            // Long enough for every rule to be written and polled twice.
            Machine.pause(Duration.ofSeconds(full ? 150 : 3));
        });

        JsonNode status = get("status");
        Table.title("More joins and memberships than the default limits allow");
        Table.note("held: %,d routes, and %,d of at most %,d flows for streams"
                .formatted(
                        status.path("routes").asInt(),
                        status.path("streamFlows").asInt(),
                        status.path("maxStreamFlows").asInt()));
        status.path("problems")
                .forEach(problem -> Table.note(problem.path("message").asText()));
        for (JsonNode limit : get("limits").path("limits")) {
            if (limit.path("interface").isNull() && limit.path("refused").asLong() > 0) {
                Table.note("%s %s: %,d of %,d, and %,d refused"
                        .formatted(
                                limit.path("family").asText(),
                                limit.path("kind").asText(),
                                limit.path("used").asInt(),
                                limit.path("limit").asInt(),
                                limit.path("refused").asLong()));
            }
        }
        Table.atMost("packets lost by a running stream", loss.packets(), 0);
        Table.note(loss.detail());
        Table.atMost("reconnections of switches", transit.fabric.reconnections(), 0);
        Table.note("resident at most: %.2f GB".formatted(controller.peakResidentBytes() / 1e9));
        Table.atMost("live heap, in GB", controller.liveHeapBytes() / 1e9, 1.5);
        // The rows that follow must not inherit this controller's heap.
        transit.fabric.controller().kill();
    }

    private JsonNode get(String topic) {
        return transit.fabric.controller().get("/onos/pimfabric/v1/" + topic);
    }

    private void join(Asker asker) {
        EncodedSource source = EncodedSource.sourceTree(
                Address.parse(asker.family() == Family.IPV4 ? JoinLoad.SOURCE : "2001:db8:9::10"));
        asker.peer().saysHello();
        send(
                asker,
                asker.family() == Family.IPV4 ? "232.16.0.0" : "ff3e::8000:0",
                routesEach,
                groups -> PimCodec.encode(
                        JoinPrune.of(
                                asker.router(),
                                0xffff,
                                groups.stream()
                                        .map(group -> GroupSet.joining(group, source))
                                        .toList()),
                        Address.parse(asker.peer().address())));
    }

    private void report(Asker asker) {
        send(
                asker,
                asker.family() == Family.IPV4 ? "239.16.0.0" : "ff1e::8000:0",
                membershipsEach,
                groups -> MembershipCodec.encode(
                        Report.of(groups.stream()
                                .map(group -> GroupRecord.of(RecordType.IS_EX, group))
                                .toList()),
                        Address.parse(asker.peer().address())));
    }

    /** The messages go out a millisecond apart, as a longer burst would overflow a switch port's buffer. */
    private static void send(Asker asker, String firstGroup, int groups, Function<List<Address>, IpPacket> message) {
        for (int first = 0; first < groups; first += PER_MESSAGE) {
            asker.peer()
                    .sends(message.apply(IntStream.range(first, Math.min(groups, first + PER_MESSAGE))
                            .mapToObj(number -> plus(firstGroup, asker.port() * groups + number))
                            .toList()));
            LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
        }
    }

    private static Address plus(String address, int more) {
        ByteBuffer bytes = ByteBuffer.wrap(Address.parse(address).toBytes());
        int last = bytes.limit() - Integer.BYTES;
        return Address.of(bytes.putInt(last, bytes.getInt(last) + more).array());
    }
}
