package org.pimfabric.onos.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.southbound.topology.Network;

/** What is believed of the switches and links, as it is stored. */
final class NetworkJson {
    private static final int VERSION = 1;
    private static final ObjectMapper MAPPER = new ObjectMapper();

    private NetworkJson() {}

    static String write(Network network) {
        Topology topology = network.topology();
        ObjectNode root = MAPPER.createObjectNode().put("version", VERSION);
        ObjectNode switches = root.putObject("switches");
        for (String device : topology.switches()) {
            switches.putObject(device)
                    .put("name", network.names().get(device))
                    .put("failover", topology.failover().contains(device))
                    .put("oneTable", topology.oneTable().contains(device));
        }
        new TreeSet<>(network.portsUp())
                .forEach(port ->
                        switches.with(port.device()).withArray("portsUp").add(port.number()));
        new TreeMap<>(topology.speeds())
                .forEach((port, kbps) ->
                        switches.with(port.device()).with("kbps").put(Long.toString(port.number()), kbps));
        PlanJson.writeLinks(topology.links(), root.putArray("links"));
        PlanJson.writeLinks(new TreeSet<>(topology.suspected()), root.putArray("suspected"));
        return root.toString();
    }

    /** Throws {@link IOException} or {@link IllegalArgumentException} for text that this version did not write. */
    static Network read(String text) throws IOException {
        JsonNode root = MAPPER.readTree(text);
        if (root.path("version").asInt() != VERSION) {
            throw new IOException("format version " + root.path("version") + " is unknown");
        }
        Map<String, JsonNode> switches = new HashMap<>();
        root.path("switches").fields().forEachRemaining(field -> switches.put(field.getKey(), field.getValue()));
        Set<Port> portsUp = new HashSet<>();
        Map<Port, Long> speeds = new HashMap<>();
        Map<String, String> names = new HashMap<>();
        switches.forEach((device, json) -> {
            json.path("portsUp").forEach(number -> portsUp.add(Port.of(device, number.asLong())));
            json.path("kbps")
                    .fields()
                    .forEachRemaining(port -> speeds.put(
                            Port.of(device, Long.parseLong(port.getKey())),
                            port.getValue().asLong()));
            Optional.ofNullable(json.path("name").textValue()).ifPresent(name -> names.put(device, name));
        });
        Topology topology = Topology.of(switches.keySet(), PlanJson.readLinks(root.path("links")))
                .withSuspected(Set.copyOf(PlanJson.readLinks(root.path("suspected"))))
                .withFailover(having("failover", switches))
                .withOneTable(having("oneTable", switches))
                .withSpeeds(speeds);
        return Network.of(topology, portsUp, names, Map.of());
    }

    private static Set<String> having(String flag, Map<String, JsonNode> switches) {
        Set<String> devices = new HashSet<>(switches.keySet());
        devices.removeIf(device -> !switches.getOrDefault(device, MissingNode.getInstance())
                .path(flag)
                .asBoolean());
        return devices;
    }
}
