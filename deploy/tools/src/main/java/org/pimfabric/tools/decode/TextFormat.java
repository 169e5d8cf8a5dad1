package org.pimfabric.tools.decode;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * Lays a message's JSON out for people, so that the two forms cannot drift apart: a headline with the plain fields,
 * then an indented line for each item of a list. A flag shows as its name when set.
 */
final class TextFormat {
    private static final List<String> HEADLINE =
            List.of("frame", "time", "from", "to", "protocol", "version", "type", "name", "error", "ignored");

    private TextFormat() {}

    static String of(ObjectNode message) {
        StringBuilder text = new StringBuilder(message.path("frame").asText());
        append(text, " ", message.path("time"));
        append(text, " ", message.path("from"));
        append(text, " > ", message.path("to"));
        text.append(' ').append(message.path("protocol").asText().toUpperCase(Locale.ROOT));
        append(text, "v", message.path("version"));
        if (message.has("name")) {
            append(text, " ", message.path("name"));
            appendFields(text, message.deepCopy().remove(HEADLINE), "    ");
        } else {
            append(text, " type ", message.path("type"));
            append(text, " ERROR ", message.path("error"));
            append(text, " ignored: ", message.path("ignored"));
        }
        return text.toString();
    }

    private static void append(StringBuilder text, String before, JsonNode value) {
        if (!value.isMissingNode()) {
            text.append(before).append(value.asText());
        }
    }

    private static void appendFields(StringBuilder text, JsonNode object, String indent) {
        StringBuilder below = new StringBuilder();
        object.fields().forEachRemaining(field -> {
            String name = field.getKey();
            JsonNode value = field.getValue();
            if (value.path(0).isObject()) {
                String singular = name.substring(0, name.length() - 1);
                for (JsonNode item : value) {
                    // "group 239.1.1.1" reads better than "group group=239.1.1.1".
                    ObjectNode rest = item.deepCopy();
                    below.append('\n').append(indent).append(singular);
                    append(below, " ", item.path(singular));
                    appendFields(below, rest.without(singular), indent + "    ");
                }
            } else if (value.isBoolean()) {
                text.append(value.asBoolean() ? " " + name : "");
            } else if (!value.isArray() || value.size() > 0) {
                text.append(' ').append(name).append('=').append(plain(value));
            }
        });
        text.append(below);
    }

    private static String plain(JsonNode value) {
        StringJoiner items = new StringJoiner(",");
        value.forEach(item -> items.add(item.asText()));
        return value.isArray() ? items.toString() : value.asText();
    }
}
