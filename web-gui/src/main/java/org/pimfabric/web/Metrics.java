package org.pimfabric.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.PimFabricService.Topic;

/** The model in Prometheus's text format. No label holds a source or group, so series do not grow with routes. */
final class Metrics {
    static final String TYPE = "text/plain; version=0.0.4; charset=utf-8";

    private final StringBuilder text = new StringBuilder();

    private Metrics() {}

    static String of(PimFabricService model) {
        Metrics metrics = new Metrics();
        metrics.addStatus(model.read(Topic.STATUS, Map.of()));
        metrics.addInterfaces(rows(model, Topic.INTERFACES));
        metrics.addCounters(rows(model, Topic.COUNTERS));
        metrics.addLimits(rows(model, Topic.LIMITS));
        metrics.addLoads(model.read(Topic.TOPOLOGY, Map.of()).path("links"));
        return metrics.text.toString();
    }

    private void addStatus(JsonNode status) {
        describe("configuration_state", "1 for the state of the newest configuration.");
        String current = status.at("/configuration/state").asText();
        for (String state : List.of("none", "applied", "refused")) {
            sample("configuration_state", "{state=\"" + state + "\"}", state.equals(current) ? 1 : 0);
        }
        describe("leader", "1 if this node runs the protocol. The other metrics are the leader's on every node.");
        sample("leader", "", status.at("/cluster/node").equals(status.at("/cluster/leader")) ? 1 : 0);
        gauge("switches", "Switches in the fabric.", status);
        gauge("links", "Links between switches.", status);
        gauge("neighbors", "PIM neighbours.", status);
        gauge("routes", "Multicast routes.", status);
    }

    private void gauge(String name, String help, JsonNode status) {
        describe(name, help);
        sample(name, "", status.path(name).asLong());
    }

    private void addInterfaces(List<JsonNode> rows) {
        Function<JsonNode, String> labels = row -> labels(row, "interface", "name", "family", "family");
        perRow("interface_up", "1 if the interface is up.", rows, "up", labels);
        perRow("interface_dr", "1 if the fabric is the designated router.", rows, "isDr", labels);
        perRow("interface_neighbors", "PIM neighbours on the interface.", rows, "neighbors", labels);
    }

    private void addCounters(List<JsonNode> rows) {
        counter("received_total", "Messages received.", rows, "received", "type");
        counter("sent_total", "Messages sent.", rows, "sent", "type");
        counter("dropped_total", "Packets dropped.", rows, "dropped", "reason");
        counter("data_plane_total", "What has happened between the app and the switches.", rows, "data-plane", "event");
    }

    private void counter(String name, String help, List<JsonNode> rows, String kind, String label) {
        List<JsonNode> ofKind = new ArrayList<>(rows);
        ofKind.removeIf(row -> !row.path("kind").asText().equals(kind));
        perRow(name, help, ofKind, "count", row -> onInterface(row, label, "name"));
    }

    private void addLimits(List<JsonNode> rows) {
        Function<JsonNode, String> labels = row -> onInterface(row, "kind", "kind");
        perRow("limit_allowed", "What the limit allows.", rows, "limit", labels);
        perRow("limit_used", "How much of the limit is in use.", rows, "used", labels);
        perRow("limit_refused_total", "What the limit has refused.", rows, "refused", labels);
    }

    private void addLoads(JsonNode links) {
        Function<JsonNode, String> labels = link -> labels(link.path("from"), "device", "device", "port", "port");
        perRow("link_capacity_bits_per_second", "What the link can carry.", links, "capacityBitsPerSecond", labels);
        perRow("link_booked_bits_per_second", "What is booked on the link.", links, "bookedBitsPerSecond", labels);
    }

    /** One sample for each row that has a value in the field. */
    private void perRow(
            String name, String help, Iterable<JsonNode> rows, String field, Function<JsonNode, String> labels) {
        describe(name, help);
        for (JsonNode row : rows) {
            if (row.hasNonNull(field)) {
                sample(name, labels.apply(row), row.path(field).asLong());
            }
        }
    }

    private static String onInterface(JsonNode row, String label, String field) {
        return labels(row, "interface", "interface", "family", "family", label, field);
    }

    private void describe(String name, String help) {
        text.append("# HELP pimfabric_" + name + " " + help + "\n");
        text.append("# TYPE pimfabric_" + name + (name.endsWith("_total") ? " counter\n" : " gauge\n"));
    }

    private void sample(String name, String labels, long value) {
        text.append("pimfabric_" + name + labels + " " + value + "\n");
    }

    /** Takes pairs of a label and the field that holds its value. A null field gives no label. */
    private static String labels(JsonNode row, String... pairs) {
        StringJoiner labels = new StringJoiner(",", "{", "}");
        for (int i = 0; i < pairs.length; i += 2) {
            if (row.hasNonNull(pairs[i + 1])) {
                labels.add(pairs[i] + "=\"" + escape(row.path(pairs[i + 1]).asText()) + "\"");
            }
        }
        return labels.toString();
    }

    private static String escape(String value) {
        return value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    }

    private static List<JsonNode> rows(PimFabricService model, Topic topic) {
        List<JsonNode> rows = new ArrayList<>();
        String after = "";
        do {
            JsonNode page = model.read(topic, Map.of("after", after));
            page.path(topic.name().toLowerCase(Locale.ROOT)).forEach(rows::add);
            after = page.path("next").asText("");
        } while (!after.isEmpty());
        return rows;
    }
}
