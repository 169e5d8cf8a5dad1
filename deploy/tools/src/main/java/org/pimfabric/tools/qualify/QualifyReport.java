package org.pimfabric.tools.qualify;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.pimfabric.config.Text;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;

/** A {@link Qualification} for a person, or as JSON. */
final class QualifyReport {
    private QualifyReport() {}

    static ObjectNode json(Qualification found) {
        Abilities abilities = found.abilities();
        ObjectNode report = JsonNodeFactory.instance
                .objectNode()
                .put("device", found.facts().device())
                .put("model", found.facts().model())
                .put(
                        "pipeline",
                        found.ofdpa()
                                ? Abilities.OFDPA.pipelineName()
                                : found.isUsable() ? abilities.pipelineName() : null)
                .put("packetTried", found.packets().isPresent())
                .put(
                        "givesCookie",
                        found.packets().map(PacketTrial.Outcome::givesCookie).orElse(null));
        ArrayNode has = report.putArray("has");
        ArrayNode lacks = report.putArray("lacks");
        if (!found.ofdpa()) {
            Stream.of(Ability.values())
                    .filter(each -> abilities.has(Ability.FLOWS) && abilities.has(each))
                    .forEach(each -> has.add(each.word()));
            abilities
                    .lacks()
                    .forEach(lack -> lacks.addObject()
                            .put("ability", lack.word())
                            .put("because", found.lacks().get(lack))
                            .put("effect", lack.effect()));
        }
        return report.set("profile", found.ofdpa() || !found.isUsable() ? null : profile(found));
    }

    private static ObjectNode profile(Qualification found) {
        Abilities abilities = found.abilities();
        ObjectNode profile = JsonNodeFactory.instance.objectNode();
        profile.putArray("switches").add(found.facts().device());
        abilities.lacks().stream().map(Ability::word).forEach(profile.putArray("lacks")::add);
        if (abilities.maxFlows() < Abilities.UNLIMITED) {
            profile.put("maxFlows", abilities.maxFlows());
        }
        if (abilities.maxGroups() < Abilities.UNLIMITED) {
            profile.put("maxGroups", abilities.maxGroups());
        }
        return profile;
    }

    static List<String> text(Qualification found) {
        JsonNode report = json(found);
        List<String> lines = new ArrayList<>();
        lines.add("Switch:   " + found.facts().device() + ", "
                + Text.printable(found.facts().model()));
        if (found.ofdpa()) {
            lines.add("Pipeline: ofdpa. It takes no rule in table " + found.firstTable()
                    + " and a punt in table 60, as OF-DPA does.");
            lines.add("");
            lines.add("Its groups were not tried. Give it ONOS's driver, at the top level of the configuration:");
            lines.add("  \"devices\": {\"" + found.facts().device() + "\": {\"basic\": {\"driver\": \"ofdpa3\"}}}");
            return lines;
        }
        lines.add("Pipeline: " + report.path("pipeline").asText("none; the app cannot use this switch"));
        lines.add("Has:      " + words(report.path("has")));
        lines.add("Lacks:" + (report.path("lacks").isEmpty() ? "    nothing" : ""));
        for (JsonNode lack : report.path("lacks")) {
            lines.add("  " + lack.path("ability").asText() + " ("
                    + lack.path("because").asText() + "): "
                    + lack.path("effect").asText());
        }
        if (found.isUsable()) {
            lines.add("Packets:  "
                    + found.packets()
                            .map(QualifyReport::describe)
                            .orElse("none could be sent through its tables, so its rules were only read back"));
            lines.add("");
            lines.add("Put this into \"dataPlane\", and add the other switches of this kind to its list:");
            lines.add("  \"profiles\": [" + report.path("profile") + "]");
        }
        return lines;
    }

    private static String describe(PacketTrial.Outcome packets) {
        return "one was sent through a rule and came back"
                + (packets.givesCookie()
                        ? ""
                        : " without the rule's cookie, so a stream may lose or double packets as it starts");
    }

    private static String words(JsonNode list) {
        StringJoiner words = new StringJoiner(", ").setEmptyValue("nothing");
        list.forEach(word -> words.add(word.asText()));
        return words.toString();
    }
}
