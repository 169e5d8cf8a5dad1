package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.packet.Address;

class BandwidthTest extends ExplainScenario {
    private Address second;

    private void twoStreamsWithRoomForOneOn(String port) {
        configure("""
                'bandwidth': {'bookings': [{'groups': ['232.0.0.0/8'], 'kbps': 600}],
                              'capacities': [{'port': '%s', 'kbps': 1000}]}""".formatted(port));
        receiver.joins(source, ssmGroup);
        flows(upstream, source, ssmGroup, hosts);
        second = address("232.2.2.2");
        receiver.joins(source, second);
        upstream.streams(source, second);
        question = "group=232.2.2.2";
    }

    @Test
    void explainNamesTheFullLinkUntilThereIsRoom() {
        twoStreamsWithRoomForOneOn("of:0000000000000002/13");

        assertVerdict("link-full", "link from s2 port 13 to s3", "600 of its 1000 kbit/s", "needs 600");

        receiver.leaves(source, ssmGroup);
        later();
        assertVerdict("arrives");
    }

    @Test
    void anEdgePortCanBeFullToo() {
        twoStreamsWithRoomForOneOn("of:0000000000000003/2");

        assertVerdict("link-full", "s3 port 2 is full");
    }

    @Test
    void treesAndLinksShowWhatIsBooked() {
        twoStreamsWithRoomForOneOn("of:0000000000000002/13");

        JsonNode trees = read(Topic.TREES, "").path("trees");
        assertThat(trees.at("/0/bookedBitsPerSecond").asLong()).isEqualTo(600_000);
        assertThat(trees.at("/0/egress/0/refusedBecause").isNull()).isTrue();
        assertThat(trees.at("/1/egress/0/refusedBecause").asText()).contains("of:0000000000000002/13 is full");
        assertThat(read(Topic.TOPOLOGY, "").path("links"))
                .filteredOn(link -> link.path("bookedBitsPerSecond").asLong() == 600_000)
                .map(link -> link.at("/from/port") + " " + link.path("capacityBitsPerSecond"))
                .containsExactly("12 null", "13 1000000");
    }
}
