package org.pimfabric.onos.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** Streams and their plans, as they are stored. Each plan is written once, with the streams that have it. */
final class PlanJson {
    private static final int VERSION = 1;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private PlanJson() {}

    static String write(Map<SourceGroup, Plan> plans) {
        ObjectNode root = MAPPER.createObjectNode().put("version", VERSION);
        ArrayNode trees = root.putArray("trees");
        Map<Plan, ArrayNode> streamsByPlan = new HashMap<>();
        plans.forEach((stream, plan) -> streamsByPlan
                .computeIfAbsent(plan, first -> write(first, trees.addObject()).putArray("streams"))
                .addArray()
                .add(stream.source().toString())
                .add(stream.group().toString()));
        return root.toString();
    }

    private static ObjectNode write(Plan plan, ObjectNode json) {
        ForwardingEntry entry = plan.entry();
        json.put("tree", entry.tree().name()).put("iif", entry.iif()).put("copy", entry.copyToRouter());
        entry.routed().forEach(json.putArray("routed")::add);
        entry.bridged().forEach(json.putArray("bridged")::add);
        entry.dropOn().forEach(json.putArray("dropOn")::add);
        writeLinks(plan.links(), json.putArray("links"));
        return json;
    }

    static void writeLinks(Collection<Link> all, ArrayNode links) {
        for (Link link : all) {
            links.addArray()
                    .add(link.from().device())
                    .add(link.from().number())
                    .add(link.to().device())
                    .add(link.to().number());
        }
    }

    /** Throws {@link IOException} or {@link IllegalArgumentException} for text that this version did not write. */
    static Map<SourceGroup, Plan> read(String text) throws IOException {
        JsonNode root = MAPPER.readTree(text);
        if (root.path("version").asInt() != VERSION) {
            throw new IOException("format version " + root.path("version") + " is unknown");
        }
        Map<SourceGroup, Plan> plans = new HashMap<>();
        for (JsonNode tree : root.path("trees")) {
            Plan plan = readPlan(tree);
            for (JsonNode stream : tree.path("streams")) {
                plans.put(
                        SourceGroup.of(
                                Address.parse(stream.path(0).asText()),
                                Address.parse(stream.path(1).asText())),
                        plan);
            }
        }
        return plans;
    }

    static List<Link> readLinks(JsonNode array) {
        List<Link> links = new ArrayList<>();
        for (JsonNode link : array) {
            links.add(Link.of(
                    Port.of(link.path(0).asText(), link.path(1).asLong()),
                    Port.of(link.path(2).asText(), link.path(3).asLong())));
        }
        return links;
    }

    private static Plan readPlan(JsonNode json) {
        ForwardingEntry entry = ForwardingEntry.of(
                ForwardingEntry.Tree.valueOf(json.path("tree").asText()),
                json.path("iif").textValue(),
                names(json.path("routed")),
                names(json.path("bridged")),
                json.path("copy").asBoolean(),
                names(json.path("dropOn")));
        return Plan.of(entry, readLinks(json.path("links")));
    }

    private static List<String> names(JsonNode array) {
        List<String> names = new ArrayList<>();
        array.forEach(name -> names.add(name.asText()));
        return names;
    }
}
