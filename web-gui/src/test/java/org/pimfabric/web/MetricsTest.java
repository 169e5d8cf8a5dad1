package org.pimfabric.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pimfabric.api.PimFabricService;

class MetricsTest {
    private final List<String> lines = Metrics.of(new Model()).lines().toList();

    @Test
    void tellsOfARefusedConfiguration() {
        assertThat(lines)
                .contains(
                        "pimfabric_configuration_state{state=\"refused\"} 1",
                        "pimfabric_configuration_state{state=\"applied\"} 0");
    }

    @Test
    void tellsOfAStandbyAndOfRefusals() {
        assertThat(lines).contains("pimfabric_leader 0", "pimfabric_limit_refused_total{kind=\"routes\"} 7");
    }

    @Test
    void givesNoCapacityForALinkOfUnknownSpeed() {
        assertThat(lines)
                .contains("pimfabric_link_booked_bits_per_second{device=\"of:1\",port=\"2\"} 5000")
                .noneMatch(line -> line.startsWith("pimfabric_link_capacity"));
    }

    @Test
    void escapesAnInterfaceName() {
        assertThat(lines).contains("pimfabric_interface_up{interface=\"a\\\"b\\\\c\\nd\",family=\"ipv4\"} 1");
    }

    @Test
    void readsEveryPageOfCounters() {
        assertThat(lines)
                .containsSubsequence(
                        "# TYPE pimfabric_dropped_total counter",
                        "pimfabric_dropped_total{interface=\"core\",family=\"ipv6\",reason=\"bad-checksum\"} 3",
                        "pimfabric_data_plane_total{event=\"rules-added\"} 9");
    }

    private static final class Model implements PimFabricService {
        @Override
        public ObjectNode read(Topic topic, Map<String, String> parameters) {
            ObjectNode reply = JsonNodeFactory.instance.objectNode().putNull("next");
            if (topic == Topic.STATUS) {
                reply.putObject("configuration").put("state", "refused");
                reply.putObject("cluster").put("node", "b").put("leader", "a");
            } else if (topic == Topic.TOPOLOGY) {
                ObjectNode link = reply.putArray("links").addObject().putNull("capacityBitsPerSecond");
                link.put("bookedBitsPerSecond", 5000)
                        .putObject("from")
                        .put("device", "of:1")
                        .put("port", 2);
            } else if (topic == Topic.LIMITS) {
                reply.putArray("limits")
                        .addObject()
                        .putNull("interface")
                        .put("kind", "routes")
                        .put("refused", 7);
            } else if (topic == Topic.INTERFACES) {
                row(reply, "interfaces", "a\"b\\c\nd").put("family", "ipv4").put("up", true);
            } else if (parameters.get("after").isEmpty()) {
                row(reply.put("next", "1"), "counters", "bad-checksum")
                        .put("interface", "core")
                        .put("family", "ipv6")
                        .put("kind", "dropped")
                        .put("count", 3);
            } else {
                row(reply, "counters", "rules-added")
                        .putNull("interface")
                        .put("kind", "data-plane")
                        .put("count", 9);
            }
            return reply;
        }

        @Override
        public ObjectNode perform(Action action, Map<String, String> parameters) {
            throw new AssertionError("metrics change nothing");
        }

        private static ObjectNode row(ObjectNode reply, String list, String name) {
            return reply.putArray(list).addObject().put("name", name);
        }
    }
}
