package org.pimfabric.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.api.BadParameterException;

/** Takes named values out of a request. What they mean, and which names exist, is for the model to say. */
final class Parameters {
    private static final int BODY_LIMIT = 4096;
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private Parameters() {}

    static Map<String, String> ofQuery(@Nullable String rawQuery) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String pair : rawQuery == null ? new String[0] : rawQuery.split("&", -1)) {
            String[] parts = pair.split("=", 2);
            String name = URLDecoder.decode(parts[0], UTF_8);
            String value = parts.length == 2 ? URLDecoder.decode(parts[1], UTF_8) : "";
            if (!pair.isEmpty() && parameters.put(name, value) != null) {
                throw new BadParameterException(name, "is given twice; give one value");
            }
        }
        return parameters;
    }

    /** A script's unset variable must not turn "clear this group" into "clear every group". */
    static Map<String, String> requireValues(Map<String, String> parameters) {
        parameters.forEach((name, value) -> {
            if (value.isBlank()) {
                throw new BadParameterException(name, "is empty; give a value, or leave the parameter out");
            }
        });
        return parameters;
    }

    static void requireNone(Map<String, String> parameters, String mend) {
        if (!parameters.isEmpty()) {
            throw new BadParameterException(parameters.keySet().iterator().next(), "unknown parameter; " + mend);
        }
    }

    /** Reads a JSON object of strings, in which null counts as absent. */
    static Map<String, String> ofBody(InputStream body) throws IOException {
        Map<String, String> parameters = new LinkedHashMap<>();
        object(body).fields().forEachRemaining(field -> {
            JsonNode value = field.getValue();
            if (value.isTextual()) {
                parameters.put(field.getKey(), value.asText());
            } else if (!value.isNull()) {
                throw new BadParameterException(field.getKey(), "must be a string, not " + value);
            }
        });
        return parameters;
    }

    private static JsonNode object(InputStream body) throws IOException {
        byte[] bytes = body.readNBytes(BODY_LIMIT + 1);
        if (bytes.length > BODY_LIMIT) {
            throw new BadParameterException("body", "is longer than " + BODY_LIMIT + " bytes");
        }
        JsonNode json;
        try {
            json = JSON.readTree(bytes);
        } catch (IOException e) {
            String why = e instanceof JsonProcessingException
                    ? ((JsonProcessingException) e).getOriginalMessage()
                    : e.getMessage();
            throw new BadParameterException("body", "is not JSON: " + why);
        }
        if (!json.isObject()) {
            throw new BadParameterException(
                    "body", "must be a JSON object, such as {\"interface\": \"studio\", \"group\": \"239.1.1.1\"}");
        }
        return json;
    }
}
