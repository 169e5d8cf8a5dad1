package org.pimfabric.providers.startup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** A network configuration file, as the entries that ONOS stores one by one. */
record ConfigFile(Map<Key, JsonNode> entries) {
    /** Such as {@code ports}, {@code of:0000000000000001/1} and {@code interfaces}. */
    record Key(String subjectClass, String subject, String config) {
        @Override
        public String toString() {
            return subjectClass + "/" + subject + "/" + config;
        }
    }

    /** A missing file has no entries. */
    static ConfigFile read(Path file) throws IOException {
        Map<Key, JsonNode> entries = new LinkedHashMap<>();
        if (Files.exists(file)) {
            JsonNode root = new ObjectMapper().readTree(file.toFile());
            root.fields()
                    .forEachRemaining(subjectClass -> subjectClass
                            .getValue()
                            .fields()
                            .forEachRemaining(subject -> subject.getValue()
                                    .fields()
                                    .forEachRemaining(config -> entries.put(
                                            new Key(subjectClass.getKey(), subject.getKey(), config.getKey()),
                                            config.getValue()))));
        }
        return new ConfigFile(entries);
    }
}
