package org.pimfabric.onos.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pimfabric.api.BadParameterException;
import org.pimfabric.api.PimFabricService;
import org.pimfabric.api.PimFabricService.Topic;

/** The service, as the console uses it. */
final class Model {
    final PimFabricService service;

    Model(PimFabricService service) {
        this.service = service;
    }

    /** Sorts a command's words into source, group and interface by what they look like, so that any order will do. */
    static Map<String, String> parameters(@Nullable List<String> words, @Nullable String interfaceName) {
        Map<String, String> parameters = new HashMap<>();
        if (interfaceName != null) {
            parameters.put("interface", interfaceName);
        }
        for (String word : words == null ? List.<String>of() : words) {
            if (word.equals("--json")) {
                // Karaf takes all that follows the first argument for arguments.
                throw new BadParameterException("--json", "must come before the addresses.");
            }
            String earlier = parameters.put(kindOf(word), word);
            if (earlier != null) {
                throw new BadParameterException(kindOf(word), "is given twice: '" + earlier + "' and '" + word + "'.");
            }
        }
        return parameters;
    }

    /** A mistyped address is still taken for one, so that the error is about the address. */
    private static String kindOf(String word) {
        if (word.matches("(22[4-9]|23[0-9])\\.[0-9./]*|(?i)ff\\p{XDigit}{2}:[\\p{XDigit}:./]*")) {
            return "group";
        }
        return word.matches("\\*|[0-9]+\\.[0-9./]*|\\p{XDigit}*:[\\p{XDigit}:./]*") ? "source" : "interface";
    }

    /** Reads every page of a list. */
    ObjectNode all(Topic topic, Map<String, String> parameters) {
        ObjectNode whole = JsonNodeFactory.instance.objectNode();
        ArrayNode rows = whole.putArray(keyOf(topic));
        Map<String, String> paged = new HashMap<>(parameters);
        do {
            JsonNode page = service.read(topic, paged);
            page.path(keyOf(topic)).forEach(rows::add);
            paged.put("after", page.path("next").textValue());
        } while (paged.get("after") != null);
        return whole;
    }

    /** The values of one field in the first page of a list, for completion. */
    Set<String> values(Topic topic, String field) {
        Set<String> values = new TreeSet<>();
        for (JsonNode row : service.read(topic, Map.of()).path(keyOf(topic))) {
            if (row.path(field).isTextual()) {
                values.add(row.path(field).asText());
            }
        }
        return values;
    }

    /** Lines that say why the last configuration was refused, with an empty one after them; or none. */
    List<String> refusal() {
        JsonNode configuration = service.read(Topic.STATUS, Map.of()).path("configuration");
        List<String> lines = new ArrayList<>();
        if (configuration.path("state").asText().equals("refused")) {
            lines.add("The last configuration was refused"
                    + (configuration.path("appliedAt").isNull() ? ":" : ", and the one before it still runs:"));
            for (JsonNode error : configuration.path("errors")) {
                String value = error.path("value").isNull()
                        ? ""
                        : " = " + error.path("value").asText();
                lines.add("  " + error.path("path").asText() + value + ": "
                        + error.path("message").asText() + ". "
                        + error.path("mend").asText() + ".");
            }
            lines.add("");
        }
        return lines;
    }

    private static String keyOf(Topic topic) {
        return topic.name().toLowerCase(Locale.ROOT);
    }
}
