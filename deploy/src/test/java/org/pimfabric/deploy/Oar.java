package org.pimfabric.deploy;

import java.nio.file.Path;
import java.util.List;

/** The built .oar. */
final class Oar {
    static final Path FILE = Path.of(System.getProperty("oar"));

    private Oar() {}

    static List<Archive> bundles() {
        return Archive.read(FILE).files().entrySet().stream()
                .filter(file -> file.getKey().endsWith(".jar"))
                .map(file -> Archive.read(file.getValue()))
                .toList();
    }
}
