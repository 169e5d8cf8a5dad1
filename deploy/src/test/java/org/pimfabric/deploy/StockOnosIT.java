package org.pimfabric.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.osgi.framework.Version;
import org.osgi.framework.VersionRange;

/** The embedded ONOS has a newer Java, Karaf and SCR than stock, so running there does not show that the .oar fits stock. */
class StockOnosIT {
    private static final int JAVA_11 = 55;
    private static final List<Archive> BUNDLES = Oar.bundles();

    /** The jars that the release ships, which the build copies to target/stock. */
    private static List<Archive> stock(String release) throws IOException {
        Path stock = Oar.FILE.resolveSibling("stock");
        try (Stream<Path> own = Files.list(stock.resolve(release));
                Stream<Path> common = Files.list(stock.resolve("common"))) {
            return Stream.concat(own, common).map(Archive::read).toList();
        }
    }

    private static List<String> linkFaults(Stream<Archive> jars) {
        Linker linker = new Linker(Stream.concat(jars, BUNDLES.stream()));
        return BUNDLES.stream()
                .flatMap(Archive::classes)
                .flatMap(linker::faultsOf)
                .distinct()
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.5.6", "2.7.0"})
    void everyClassAndMethodThatTheAppUsesExists(String release) throws IOException {
        assertThat(linkFaults(stock(release).stream())).isEmpty();
    }

    @Test
    void anOnosOlderThanTheOldestThatIsCheckedDoesNotStartTheApp() {
        for (Archive bundle : BUNDLES) {
            assertThat(bundle.header("Import-Package").entrySet())
                    .filteredOn(wanted -> wanted.getKey().startsWith("org.on"))
                    .isNotEmpty()
                    .noneMatch(wanted -> new VersionRange(wanted.getValue().get("version", "0"))
                            .includes(Version.parseVersion("2.5.5")));
        }
    }

    @Test
    void theCheckNoticesWhatAReleaseLacks() throws IOException {
        List<Archive> stock = stock("2.7.0");
        stock.forEach(jar -> jar.files().remove("org/onosproject/event/ListenerService.class"));
        stock.forEach(jar -> jar.files().remove("org/onosproject/net/packet/PacketService.class"));

        assertThat(linkFaults(stock.stream()))
                .anyMatch(fault -> fault.endsWith("needs org/onosproject/net/packet/PacketService"))
                .anyMatch(fault -> fault.contains(".addListener "));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.5.6", "2.7.0"})
    void everyImportFindsAnExportInItsRange(String release) throws IOException {
        Map<String, Version> exports = new HashMap<>();
        ModuleLayer.boot()
                .modules()
                .forEach(module -> module.getPackages().stream()
                        // Karaf 4.2's framework refuses a bundle that imports java.*.
                        .filter(name -> name.startsWith("javax."))
                        .forEach(name -> exports.put(name, Version.emptyVersion)));
        Stream.concat(stock(release).stream(), BUNDLES.stream())
                .forEach(jar -> jar.header("Export-Package")
                        .forEach((name, clause) -> exports.put(name, Version.parseVersion(clause.getVersion()))));

        for (Archive bundle : BUNDLES) {
            assertThat(bundle.header("Import-Package").entrySet()).isNotEmpty().allSatisfy(wanted -> {
                VersionRange range = new VersionRange(wanted.getValue().get("version", "0"));
                assertThat(exports.get(wanted.getKey()))
                        .as(wanted.getKey())
                        .isNotNull()
                        .matches(range::includes, "in " + range);
            });
        }
    }

    @Test
    void holdsTwoBundlesThatExportOnlyTheApi() {
        assertThat(BUNDLES).hasSize(2);
        assertThat(BUNDLES.stream().flatMap(bundle -> bundle.header("Export-Package").keySet().stream()))
                .containsExactly("org.pimfabric.api");
    }

    @Test
    void holdsOnlyOurOwnClassesForJava11() {
        assertThat(BUNDLES.stream().flatMap(Archive::classes).map(org.objectweb.asm.ClassReader::new))
                .isNotEmpty()
                .allSatisfy(type -> {
                    assertThat(type.getClassName()).startsWith("org/pimfabric/");
                    assertThat(type.readUnsignedShort(6))
                            .as(type.getClassName())
                            .isLessThanOrEqualTo(JAVA_11);
                });
    }

    @Test
    void needsNoMoreThanDeclarativeServices14() {
        assertThat(BUNDLES.stream()
                        .flatMap(bundle -> bundle.filesMatching("OSGI-INF/.*\\.xml"))
                        .map(xml -> new String(xml, StandardCharsets.UTF_8)))
                .isNotEmpty()
                .allSatisfy(xml -> assertThat(xml).containsPattern("xmlns/scr/v1\\.[0-4]\\.0"));
        assertThat(BUNDLES)
                .allSatisfy(
                        bundle -> assertThat(bundle.header("Require-Capability").toString())
                                .doesNotContainPattern("osgi\\.component\\)\\(version>=1\\.[5-9]"));
    }
}
