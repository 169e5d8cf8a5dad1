package org.pimfabric.lab;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.pimfabric.lab.os.Io;

/** Reads JSON: leniently what a scenario wrote in a Java string, strictly what the product answered. */
final class Json {
    private static final ObjectMapper STRICT = new ObjectMapper();
    private static final ObjectMapper LENIENT = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build();

    private Json() {}

    static ObjectNode object(String text) {
        return Io.get(() -> LENIENT.readValue(text, ObjectNode.class));
    }

    static JsonNode answer(String text) {
        return Io.get(() -> STRICT.readTree(text));
    }
}
