package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

@InLab
class BandwidthIT {
    private static final String API = "/onos/pimfabric/v1/";
    private static final DataStream.Shape SLOW = DataStream.Shape.USUAL.withRate(10);

    @Test
    void twoSpinesWithRoomForTenStreamsEachAdmitTwentyAndTheNextWhenOneLeaves(Lab lab) {
        Fabric fabric = lab.fabric("in-spine1-out", "in-spine2-out");
        Host camera = lab.host("camera", fabric.edge("field", "in", "198.18.1.1/24"), "198.18.1.10/24");
        Host viewer = lab.host("viewer", fabric.edge("studio", "out", "198.18.2.1/24"), "198.18.2.10/24");
        lab.start();
        bookOneMegabitEachOnUplinksOfTen(fabric);

        List<DataStream> streams = new ArrayList<>();
        List<Receiver> receivers = new ArrayList<>();
        for (int i = 1; i <= 20; i++) {
            streams.add(camera.streams("232.1.1." + i, SLOW));
            receivers.add(viewer.joins(camera, "232.1.1." + i));
        }
        for (int i = 0; i < 20; i++) {
            receivers.get(i).awaits(streams.get(i));
        }
        assertThat(uplinks(fabric))
                .map(link -> link.path("bookedBitsPerSecond").asLong())
                .containsExactly(10_000_000L, 10_000_000L);

        DataStream running = streams.get(19);
        int before = running.sent();
        Receiver refused = viewer.joins(camera, "232.1.1.21");
        Wait.until(
                "explain names the full link",
                () -> fabric.controller()
                        .get(API + "explain?group=232.1.1.21")
                        .path("summary")
                        .asText()
                        .matches("The link from in port \\d+ to spine. is full: 10000 of its 10000 kbit/s.*"));
        DataStream extra = camera.streams("232.1.1.21", SLOW);
        assertExactlyOnce(receivers.get(19), running.next(20));
        assertThat(refused.received(extra)).isZero();
        assertThat(fabric.console("pimfabric-links; pimfabric-tree 232.1.1.21"))
                .containsPattern("10000 kbit/s +10000 kbit/s")
                .containsPattern("Not to studio .* is full");

        receivers.get(0).leaves();

        assertExactlyOnce(refused.awaits(extra), extra.next(10));
        assertExactlyOnce(receivers.get(19), running.from(before, running.sent() - before));
    }

    private static void bookOneMegabitEachOnUplinksOfTen(Fabric fabric) {
        Wait.until("the app knows both uplinks", () -> uplinks(fabric).size() == 2);
        StringJoiner capacities = new StringJoiner(", ");
        for (JsonNode link : uplinks(fabric)) {
            capacities.add(
                    "{port: '%s/%s', kbps: 10000}".formatted(fabric.at("in").id(), link.at("/from/port")));
        }
        fabric.configure("{bandwidth: {bookings: [{groups: ['232.0.0.0/8'], kbps: 1000}], capacities: [%s]}}"
                        .formatted(capacities))
                .apply();
        Wait.until(
                "the capacities apply",
                () -> uplinks(fabric).stream()
                        .allMatch(link -> link.path("capacityBitsPerSecond").asLong() == 10_000_000));
    }

    private static List<JsonNode> uplinks(Fabric fabric) {
        List<JsonNode> links = new ArrayList<>();
        fabric.controller().get(API + "topology").path("links").forEach(links::add);
        links.removeIf(
                link -> !link.at("/from/device").asText().equals(fabric.at("in").id()));
        return links;
    }
}
