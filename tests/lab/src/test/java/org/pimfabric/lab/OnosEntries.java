package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.pimfabric.lab.os.Wait;

/** The flows, groups and meters that ONOS has stored for a fabric. */
final class OnosEntries {
    private OnosEntries() {}

    /** ONOS keeps what it had for the switches of earlier scenarios, in whatever state, so each switch is asked for. */
    static void awaitAllConfirmed(Fabric fabric, Controller node) {
        Wait.untilAsserted(() -> assertThat(fabric.switches().stream()
                        .flatMap(each ->
                                Stream.of("flows", "groups", "meters").flatMap(kind -> entries(node, kind, each))))
                .as("ONOS's entries")
                .isNotEmpty()
                .filteredOn(entry -> entry.contains("PENDING"))
                .isEmpty());
    }

    private static Stream<String> entries(Controller node, String kind, Switch of) {
        JsonNode all = node.get("/onos/v1/" + kind).path(kind);
        return StreamSupport.stream(all.spliterator(), false)
                .filter(entry -> entry.path("deviceId").asText().equals(of.id()))
                .map(entry -> kind + " " + entry);
    }
}
