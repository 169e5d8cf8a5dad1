package org.pimfabric.onos.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.southbound.topology.Network;
import org.pimfabric.southbound.trial.TrialResult;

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
            ObjectNode json =
                    switches.putObject(device).put("name", network.names().get(device));
            write(topology.abilitiesOf(device), json);
            Optional.ofNullable(network.trials().get(device)).ifPresent(trial -> write(trial, json.putObject("trial")));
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
        Map<String, Abilities> abilities = new HashMap<>();
        Map<String, TrialResult> trials = new HashMap<>();
        switches.forEach((device, json) -> {
            abilities.put(device, readAbilities(json));
            Optional.ofNullable(json.get("trial")).ifPresent(trial -> trials.put(device, readTrial(trial)));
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
                .withAbilities(abilities)
                .withSpeeds(speeds);
        return Network.of(topology, portsUp, names, Map.of()).withTrials(trials);
    }

    private static void write(Abilities abilities, ObjectNode json) {
        json.put("ofdpa", abilities.isOfdpa())
                .put("maxFlows", abilities.maxFlows())
                .put("maxGroups", abilities.maxGroups());
        abilities.lacking().stream().sorted().map(Ability::word).forEach(json.putArray("lacks")::add);
    }

    private static Abilities readAbilities(JsonNode json) {
        List<Ability> lacking = new ArrayList<>();
        json.path("lacks").forEach(word -> lacking.add(Ability.named(word.asText())));
        return Abilities.of(
                lacking,
                json.path("ofdpa").asBoolean(),
                json.path("maxFlows").asInt(Abilities.UNLIMITED),
                json.path("maxGroups").asInt(Abilities.UNLIMITED));
    }

    private static void write(TrialResult trial, ObjectNode json) {
        ObjectNode refused = json.put("subject", trial.subject())
                .put("maxGroups", trial.maxGroups())
                .putObject("refused");
        new TreeMap<>(trial.refused()).forEach((ability, cause) -> refused.put(ability.word(), cause));
    }

    private static TrialResult readTrial(JsonNode json) {
        Map<Ability, String> refused = new EnumMap<>(Ability.class);
        json.path("refused")
                .fields()
                .forEachRemaining(each -> refused.put(
                        Ability.named(each.getKey()), each.getValue().asText()));
        return TrialResult.of(
                json.path("subject").asText(), refused, json.path("maxGroups").asInt(Abilities.UNLIMITED));
    }
}
