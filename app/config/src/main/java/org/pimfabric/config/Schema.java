package org.pimfabric.config;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.LongNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * Checks a document by netcfg.schema.json, and returns it with every value in its one clean spelling. A validator from
 * a library would do only the first, and could not say how to mend a value.
 */
final class Schema {
    private static final JsonNode ROOT = load();
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[-+]?[0-9]{1,30}");

    private Schema() {}

    static JsonNode load() {
        try (InputStream in = Objects.requireNonNull(Schema.class.getResourceAsStream("netcfg.schema.json"))) {
            return new ObjectMapper().readTree(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode clean(Node document) {
        return clean(document, ROOT);
    }

    private static JsonNode clean(Node node, JsonNode rule) {
        if (rule.has("$ref")) {
            return clean(node, ROOT.at(rule.path("$ref").asText().substring(1)));
        }
        if (rule.has("anyOf")) {
            return numberOrWord(node, rule.path("anyOf"));
        }
        switch (rule.path("type").asText()) {
            case "object":
                return object(node, rule);
            case "array":
                return array(node, rule);
            case "integer":
                return integer(node, rule);
            case "boolean":
                return bool(node);
            case "string":
                return string(node, rule);
            default:
                // Another app's settings.
                return node.json();
        }
    }

    private static JsonNode object(Node node, JsonNode rule) {
        ObjectNode clean = JsonNodeFactory.instance.objectNode();
        if (!node.json().isObject()) {
            node.error("is not an object", "Write its keys and values between { and }");
            return clean;
        }
        if (!rule.has("properties") && !rule.has("additionalProperties")) {
            return node.json();
        }
        List<String> known = new ArrayList<>();
        rule.path("properties").fieldNames().forEachRemaining(known::add);
        JsonNode others = rule.path("additionalProperties");
        node.fields().forEach((typed, field) -> {
            String key = Text.trim(typed);
            if (rule.has("propertyNames")) {
                key = formatted(field, key, rule.path("propertyNames"));
            }
            if (clean.has(key)) {
                field.error("is given twice", "Merge the two entries for " + key);
            } else if (known.contains(key)) {
                // Tools that write configurations put null for what is not set.
                if (!field.json().isNull()) {
                    clean.set(key, clean(field, rule.path("properties").path(key)));
                }
            } else if (others.equals(BooleanNode.FALSE)
                    || Text.misspelling(key, known).isPresent()) {
                field.error("is an unknown key", Text.suggestion(key, known));
            } else {
                clean.set(key, clean(field, others));
            }
        });
        for (JsonNode required : rule.path("required")) {
            String key = required.asText();
            if (!clean.has(key)) {
                node.get(key).error("is missing", "Add \"" + key + "\"");
            }
        }
        return clean;
    }

    private static JsonNode array(Node node, JsonNode rule) {
        ArrayNode clean = JsonNodeFactory.instance.arrayNode();
        if (!node.json().isArray()) {
            node.error("is not a list", "Put it between [ and ]");
        } else if (node.json().size() < rule.path("minItems").asInt()) {
            node.error("is empty", "List at least one, or remove it");
        } else {
            node.items().forEach(item -> clean.add(clean(item, rule.path("items"))));
        }
        return clean;
    }

    /** A number may be quoted, since ONOS writes VLAN ids so. */
    private static JsonNode integer(Node node, JsonNode rule) {
        BigDecimal least = rule.path("minimum").decimalValue();
        BigDecimal most = rule.path("maximum").decimalValue();
        String mend = "Write a whole number from " + least + " to " + most;
        if (!isWholeNumber(node)) {
            node.error("is not a whole number", mend);
            return node.json();
        }
        BigDecimal value = new BigDecimal(Text.trim(node.text()));
        if (value.compareTo(least) < 0 || value.compareTo(most) > 0) {
            node.error("is out of range", mend);
        }
        return value.longValue() == value.intValue()
                ? IntNode.valueOf(value.intValue())
                : LongNode.valueOf(value.longValue());
    }

    private static boolean isWholeNumber(Node node) {
        return node.json().isNumber()
                ? node.json().asDouble() % 1 == 0
                : WHOLE_NUMBER.matcher(Text.trim(node.text())).matches();
    }

    private static JsonNode numberOrWord(Node node, JsonNode rules) {
        JsonNode number = rules.path(0);
        String word = rules.path(1).path("const").asText();
        if (isWholeNumber(node)) {
            return integer(node, number);
        }
        if (!Text.trim(node.text()).equalsIgnoreCase(word)) {
            node.error("is not a whole number", "Write a whole number, or \"" + word + "\"");
        }
        return TextNode.valueOf(word);
    }

    private static JsonNode bool(Node node) {
        String word = Text.trim(node.text());
        if (!word.equalsIgnoreCase("true") && !word.equalsIgnoreCase("false")) {
            node.error("is not true or false", "Write true or false");
        }
        return BooleanNode.valueOf(Boolean.parseBoolean(word));
    }

    private static JsonNode string(Node node, JsonNode rule) {
        if (!node.json().isTextual()) {
            node.error("is not text", "Write one value in double quotes");
            return node.json();
        }
        String text = Text.trim(node.text());
        if (!rule.has("enum")) {
            return TextNode.valueOf(formatted(node, text, rule));
        }
        List<String> choices = new ArrayList<>();
        rule.path("enum").forEach(choice -> choices.add(choice.asText()));
        String choice = text.toLowerCase(Locale.ROOT);
        if (!choices.contains(choice)) {
            node.error("is not one of the choices", Text.suggestion(text, choices));
        }
        return TextNode.valueOf(choice);
    }

    private static String formatted(Node node, String text, JsonNode rule) {
        if (!rule.has("format")) {
            return text;
        }
        Format format = Format.named(rule.path("format").asText());
        try {
            return format.clean(text, node);
        } catch (IllegalArgumentException e) {
            node.error(String.valueOf(e.getMessage()), "Write " + format.expected());
            return text;
        }
    }
}
