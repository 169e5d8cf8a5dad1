package org.pimfabric.config;

import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** The minimal example, to be changed by a test. JSON is written with single quotes. */
final class Netcfg {
    static final Path EXAMPLES = Path.of("../../deploy/examples");
    static final String PIM = "apps/org.pimfabric/pim/";

    final ObjectNode json;

    Netcfg() {
        try {
            json = (ObjectNode)
                    new ObjectMapper().readTree(EXAMPLES.resolve("minimal.json").toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static JsonNode json(String text) {
        try {
            return new ObjectMapper().readTree(text.replace('\'', '"'));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Sets keys of the "pim" object. */
    Netcfg pim(String fields) {
        return set("/apps/org.pimfabric/pim", fields);
    }

    /** Sets keys of the entry that enables "core". */
    Netcfg core(String fields) {
        return set("/apps/org.pimfabric/pim/interfaces/0", fields);
    }

    Netcfg port(int device, int port, String fields) {
        return set("/ports", "'of:%016x/%d': {%s}".formatted(device, port, fields));
    }

    Netcfg set(String pointer, String fields) {
        ((ObjectNode) json.at(JsonPointer.compile(pointer))).setAll((ObjectNode) json("{" + fields + "}"));
        return this;
    }

    Configuration parse() {
        try {
            return Configuration.parse(json);
        } catch (InvalidConfigurationException e) {
            throw new AssertionError(e.getMessage(), e);
        }
    }

    List<String> errors() {
        var refusal = catchThrowableOfType(InvalidConfigurationException.class, () -> Configuration.parse(json));
        return refusal == null
                ? List.of()
                : refusal.errors().stream().map(Problem::toString).toList();
    }

    List<String> warnings() {
        return parse().warnings().stream().map(Problem::toString).toList();
    }
}
