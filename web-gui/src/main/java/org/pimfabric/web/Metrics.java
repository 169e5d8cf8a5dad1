package org.pimfabric.web;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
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

    private void addInterfaces(List<JsonNode> interfaces) {
        perInterface("interface_up", "1 if the interface is up.", interfaces, "up");
        perInterface("interface_dr", "1 if the fabric is the designated router.", interfaces, "isDr");
        perInterface("interface_neighbors", "PIM neighbours on the interface.", interfaces, "neighbors");
    }

    private void perInterface(String name, String help, List<JsonNode> interfaces, String field) {
        describe(name, help);
        for (JsonNode row : interfaces) {
            sample(
                    name,
                    labels(row, "interface", "name", "family", "family"),
                    row.path(field).asLong());
        }
    }

    private void addCounters(List<JsonNode> counters) {
        counter("received_total", "Messages received.", counters, "received", "type");
        counter("sent_total", "Messages sent.", counters, "sent", "type");
        counter("dropped_total", "Packets dropped.", counters, "dropped", "reason");
        counter(
                "data_plane_total",
                "What has happened between the app and the switches.",
                counters,
                "data-plane",
                "event");
    }

    private void counter(String name, String help, List<JsonNode> counters, String kind, String label) {
        describe(name, help);
        for (JsonNode row : counters) {
            if (row.path("kind").asText().equals(kind)) {
                String labels = labels(row, "interface", "interface", "family", "family", label, "name");
                sample(name, labels, row.path("count").asLong());
            }
        }
    }

    private void addLimits(List<JsonNode> limits) {
        perLimit("limit_allowed", "What the limit allows.", limits, "limit");
        perLimit("limit_used", "How much of the limit is in use.", limits, "used");
        perLimit("limit_refused_total", "What the limit has refused.", limits, "refused");
    }

    private void perLimit(String name, String help, List<JsonNode> limits, String field) {
        describe(name, help);
        for (JsonNode row : limits) {
            String labels = labels(row, "interface", "interface", "family", "family", "kind", "kind");
            sample(name, labels, row.path(field).asLong());
        }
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
