package org.pimfabric.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.everit.json.schema.ValidationException;
import org.everit.json.schema.loader.SchemaLoader;
import org.json.JSONObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the schema, the parser, the examples and the reference page to each other. */
class SchemaTest {
    private static final JsonNode SCHEMA = Schema.load();
    private static final Path EVERY_KEY = Path.of("src/test/resources/every-key.json");
    private static final org.everit.json.schema.Schema VALIDATOR = SchemaLoader.load(new JSONObject(SCHEMA.toString()));

    /** One key of the schema, and the JSON pointer of the object that holds it in every-key.json. */
    private record Key(String parent, String name, JsonNode rule) {}

    @Test
    void theParserReadsEveryKey() throws Exception {
        Object whole = outcome(json -> {});

        assertThat(whole).isInstanceOf(Configuration.class);
        assertThat(keys())
                .hasSizeGreaterThan(80)
                .allSatisfy(key -> assertThat(without(key)).as(key.name()).isNotEqualTo(whole));
    }

    @Test
    void theStatedDefaultsAreTheRouters() {
        assertThat(keys()).filteredOn(key -> key.rule().has("default")).allSatisfy(key -> {
            Object stated = outcome(
                    json -> parentOf(key, json).set(key.name(), key.rule().path("default")));
            assertThat(stated).as(key.name()).isInstanceOf(Configuration.class).isEqualTo(without(key));
        });
    }

    @Test
    void theReferencePageHasEveryKeyWithItsDefault() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("../../docs/configuration.md"));

        assertThat(keys()).allSatisfy(key -> {
            JsonNode stated = key.rule().path("default");
            assertThat(lines)
                    .as(key.name())
                    .anyMatch(line -> line.matches(".*[`.]" + key.name() + "(\\[])?[`.].*")
                            && (stated.isMissingNode() || line.contains("| " + stated + " |")));
        });
    }

    @ParameterizedTest
    @MethodSource("examples")
    void anExampleIsValidWithoutWarnings(Path file) throws Exception {
        JsonNode json = NetcfgFile.read(Files.readAllBytes(file));

        assertThat(Configuration.parse(json).warnings()).isEmpty();
        VALIDATOR.validate(new JSONObject(json.toString()));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'denseGroup': []",
                "'denseGroups': ['10.0.0.0/8']",
                "'rps': [{}]",
                "'rps': [{'address': 'rp.example'}]",
                "'timers': {'keepaliveSeconds': 0}",
                "'sptThresholds': [{'kbps': 'always'}]"
            })
    void anEditorsValidatorRefusesWhatTheParserDoes(String change) throws IOException {
        VALIDATOR.validate(new JSONObject(Files.readString(EVERY_KEY)));
        Netcfg netcfg = new Netcfg().pim(change);

        assertThat(netcfg.errors()).isNotEmpty();
        assertThatThrownBy(() -> VALIDATOR.validate(new JSONObject(netcfg.json.toString())))
                .isInstanceOf(ValidationException.class);
    }

    static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(Netcfg.EXAMPLES)) {
            return files.filter(file -> file.toString().endsWith(".json")).toList();
        }
    }

    private static List<Key> keys() {
        List<Key> keys = new ArrayList<>();
        collect("/apps/org.pimfabric/pim", SCHEMA.at("/definitions/pim"), keys);
        collect(
                "/ports/of:0000000000000002~11/pimInterface",
                SCHEMA.at("/definitions/port/properties/pimInterface"),
                keys);
        // A proxy would override other keys of its interface, so it has one of its own.
        keys.replaceAll(key -> key.name().equals("proxy")
                ? new Key("/apps/org.pimfabric/pim/interfaces/1", key.name(), key.rule())
                : key);
        return keys;
    }

    private static void collect(String pointer, JsonNode rule, List<Key> keys) {
        if (rule.has("$ref")) {
            collect(pointer, SCHEMA.at(rule.path("$ref").asText().substring(1)), keys);
        } else if (rule.has("items")) {
            collect(pointer + "/0", rule.path("items"), keys);
        }
        rule.path("properties").fields().forEachRemaining(field -> {
            keys.add(new Key(pointer, field.getKey(), field.getValue()));
            collect(pointer + "/" + field.getKey(), field.getValue(), keys);
        });
    }

    private static Object without(Key key) {
        return outcome(json -> parentOf(key, json).remove(key.name()));
    }

    private static ObjectNode parentOf(Key key, JsonNode json) {
        return (ObjectNode) json.at(key.parent());
    }

    /** What every-key.json gives after a change: what would run, or the text of the errors. */
    private static Object outcome(Consumer<JsonNode> change) {
        try {
            JsonNode json = NetcfgFile.read(Files.readAllBytes(EVERY_KEY));
            change.accept(json);
            Configuration parsed = Configuration.parse(json);
            return parsed.toBuilder().warnings(List.of()).build();
        } catch (InvalidConfigurationException e) {
            return e.getMessage();
        } catch (IOException e) {
            throw new AssertionError(e);
        }
    }
}
