package org.pimfabric.lab;

import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pimfabric.lab.os.Wait;

/**
 * Two leaves and two spines, with source-specific streams over both spines, an any-source and a dense one, and one from
 * behind FRR. The holdtimes are short, so that a test can outlast them.
 */
final class LeafSpine {
    static final List<String> SPINES = List.of("spine1", "spine2");
    private static final DataStream.Shape SHAPE = DataStream.Shape.USUAL.withRate(50);

    final Fabric fabric;
    final Edge studio;
    final Host camera;
    final Host viewer;
    private final Host remoteCamera;
    private final Map<DataStream, Receiver> receivers = new LinkedHashMap<>();
    private int groups;

    LeafSpine(Lab lab) {
        fabric = lab.fabric("in-spine1-out", "in-spine2-out")
                .route("198.18.9.0/24", "198.18.3.2")
                .rp("198.18.1.1", "239.0.0.0/8")
                .configure("{denseGroups: ['238.0.0.0/8'], timers: {keepaliveSeconds: 30}}");
        camera = lab.host("camera", fabric.edge("stage", "in", "198.18.1.1/24"), "198.18.1.10/24");
        studio = fabric.edge("studio", "out", "198.18.2.1/24")
                .configure("{membership: {queryIntervalSeconds: 8, queryResponseIntervalMs: 2000}}");
        viewer = lab.host("viewer", studio, "198.18.2.10/24");
        Lan field = lab.lan("field");
        lab.frr("frr")
                .on(fabric.edge("core", "in", "198.18.3.1/24"), "198.18.3.2/24")
                .on(field, "198.18.9.1/24");
        remoteCamera = lab.host("remote-camera", field, "198.18.9.10/24");
    }

    /** Call it once the lab has started. */
    void startStreams() {
        Set<String> crossed = new HashSet<>();
        while (!crossed.containsAll(SPINES)) {
            DataStream stream = newStream();
            watch(stream, viewer.joins(camera, stream.group()));
            Wait.until(stream + " is protected", () -> fabric.protects(stream));
            crossed.addAll(fabric.pathOf(stream));
        }
        watch(remoteCamera.streams("232.9.9.9", SHAPE), viewer.joins(remoteCamera, "232.9.9.9"));
        watch(camera.streams("239.1.1.1", SHAPE), viewer.joins("239.1.1.1"));
        watch(camera.streams("238.1.1.1", SHAPE), viewer.joins("238.1.1.1"));
        awaitSteady();
    }

    /** Starts a source-specific stream that nobody has joined yet. */
    DataStream newStream() {
        return camera.streams("232.1.1." + ++groups, SHAPE);
    }

    private void watch(DataStream stream, Receiver receiver) {
        receivers.put(stream, receiver.awaits(stream));
    }

    /** Waits until every stream arrives on a protected tree, both spines are in use, and no switch is unreachable. */
    void awaitSteady() {
        Wait.until("the fabric is whole", () -> {
            String topology =
                    fabric.controller().get("/onos/pimfabric/v1/topology").toString();
            return !topology.contains("\"reachable\":false")
                    && !topology.contains("\"suspected\":true")
                    && receivers.keySet().stream().allMatch(fabric::protects)
                    && paths().stream().flatMap(List::stream).toList().containsAll(SPINES);
        });
        awaitArrival();
    }

    void awaitArrival() {
        receivers.forEach((stream, receiver) -> receiver.awaits(stream));
    }

    List<List<String>> paths() {
        return receivers.keySet().stream().map(fabric::pathOf).toList();
    }

    /** Waits until the streams have sent so many seconds' worth of packets. */
    void streamFor(int seconds) {
        receivers.keySet().iterator().next().next(seconds * SHAPE.perSecond());
    }

    /** Every packet of every stream that is sent during the event, or in the second after it, must arrive once. */
    void assertUnharmedBy(Runnable event) {
        Map<DataStream, Integer> firsts = new HashMap<>();
        receivers.keySet().forEach(stream -> firsts.put(stream, stream.sent()));
        event.run();
        streamFor(1);
        Map<DataStream, Packets> sent = new HashMap<>();
        firsts.forEach((stream, first) -> sent.put(stream, stream.from(first, stream.sent() - first)));
        receivers.forEach((stream, receiver) -> assertExactlyOnce(receiver, sent.get(stream)));
    }
}
