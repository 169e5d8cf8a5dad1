package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.erosb.jsonsKema.FormatValidationPolicy;
import com.github.erosb.jsonsKema.JsonParser;
import com.github.erosb.jsonsKema.SchemaLoader;
import com.github.erosb.jsonsKema.ValidationFailure;
import com.github.erosb.jsonsKema.Validator;
import com.github.erosb.jsonsKema.ValidatorConfig;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The description that the product serves, as a judge of the product's replies. */
final class OpenApi {
    static final String BASE = "/onos/pimfabric/v1";

    private final JsonNode description;
    private final Map<JsonNode, Validator> validators = new ConcurrentHashMap<>();

    OpenApi(Controller controller) {
        description = controller.get(BASE + "/openapi.json");
        // The description lets later releases add fields. This one must have none that it leaves out.
        for (JsonNode schema : description.at("/components/schemas")) {
            if (schema.has("properties")) {
                ((ObjectNode) schema).put("additionalProperties", false);
            }
        }
    }

    /** The paths that take a method. */
    List<String> paths(String method) {
        List<String> paths = new ArrayList<>();
        description.path("paths").fieldNames().forEachRemaining(paths::add);
        paths.removeIf(path -> operation(method, path).isMissingNode());
        return paths;
    }

    /** Fails unless the description promises this status, media type and body for the request. */
    void check(HttpResponse<String> reply) {
        String path = reply.uri().getPath().substring(BASE.length());
        JsonNode promise = operation(reply.request().method(), path).at("/responses/" + reply.statusCode());
        assertThat(promise.isMissingNode())
                .as("%s is not described; its body: %s", reply, reply.body())
                .isFalse();
        JsonNode content = resolve(promise).path("content");
        if (!content.isMissingNode()) {
            String type = reply.headers().firstValue("Content-Type").orElse("").split(";", 2)[0];
            assertThat(content.fieldNames())
                    .toIterable()
                    .as("type of %s", reply)
                    .contains(type);
            if (type.equals("application/json")) {
                assertThat(fault(content.path(type).path("schema"), reply.body()))
                        .as("fault in %s", reply)
                        .isNull();
            }
        }
    }

    /** What is wrong with a body, as a value of the named schema. */
    @Nullable
    String fault(String schema, String body) {
        return fault(description.at("/components/schemas/" + schema), body);
    }

    private @Nullable String fault(JsonNode schema, String body) {
        ValidationFailure failure =
                validators.computeIfAbsent(schema, this::validator).validate(new JsonParser(body).parse());
        return failure == null ? null : failure.toString();
    }

    private Validator validator(JsonNode schema) {
        ObjectNode whole = schema.deepCopy();
        whole.set("components", description.path("components"));
        return Validator.create(
                new SchemaLoader(whole.toString()).load(), new ValidatorConfig(FormatValidationPolicy.ALWAYS));
    }

    private JsonNode operation(String method, String path) {
        return description.path("paths").path(path).path(method.toLowerCase(Locale.ROOT));
    }

    private JsonNode resolve(JsonNode node) {
        return node.has("$ref") ? description.at(node.path("$ref").asText().substring(1)) : node;
    }
}
