package org.pimfabric.architecture;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The module rules of docs/architecture.md, on the classes that go into the .oar. */
class ModuleRulesTest {
    private static final JavaClasses APP = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.pimfabric");

    private static final String API = "org.pimfabric.api..";
    private static final String PACKET = "org.pimfabric.packet..";
    private static final String ROUTER = "org.pimfabric.router..";
    private static final String ROUTER_CONFIG = "org.pimfabric.router.config..";
    private static final String ROUTER_ENTRIES = "org.pimfabric.router.forwarding..";
    private static final String ROUTER_VIEWS = "org.pimfabric.router.view..";
    private static final String FABRIC = "org.pimfabric.fabric..";
    private static final String CONFIG = "org.pimfabric.config..";
    private static final String DIAGNOSIS = "org.pimfabric.diagnosis..";
    private static final String SOUTHBOUND = "org.pimfabric.southbound..";
    private static final String COMPONENT = "org.pimfabric.onos..";
    private static final String WEB = "org.pimfabric.web..";
    private static final String JACKSON = "com.fasterxml.jackson..";

    private static void usesOnly(String module, String... others) {
        List<String> allowed = new ArrayList<>(List.of(module, "java..", "org.jspecify..", "com.google.auto.value.."));
        allowed.addAll(List.of(others));
        classes()
                .that()
                .resideInAPackage(module)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(allowed.toArray(String[]::new))
                .check(APP);
    }

    private static void doesNotUse(JavaClasses among, String module, String... others) {
        noClasses()
                .that()
                .resideInAPackage(module)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(others)
                .check(among);
    }

    @Test
    void theCodecsUseTheJdkAlone() {
        usesOnly(PACKET, "javax.crypto..");
    }

    @Test
    void theRouterUsesOnlyTheCodecs() {
        usesOnly(ROUTER, PACKET);
    }

    @Test
    void thePlannerKnowsTheRouterOnlyByItsEntries() {
        usesOnly(FABRIC, PACKET, ROUTER_ENTRIES);
    }

    @Test
    void configurationAndDiagnosisKnowNothingOfOnos() {
        usesOnly(CONFIG, PACKET, ROUTER_CONFIG, FABRIC, JACKSON);
        usesOnly(
                DIAGNOSIS,
                API,
                PACKET,
                "org.pimfabric.router",
                ROUTER_CONFIG,
                ROUTER_ENTRIES,
                ROUTER_VIEWS,
                FABRIC,
                CONFIG,
                JACKSON);
    }

    @Test
    void theExportedApiStandsAlone() {
        usesOnly(API, JACKSON);
    }

    @Test
    void theAdapterKnowsNoProtocolState() {
        doesNotUse(
                APP,
                SOUTHBOUND,
                "org.pimfabric.router",
                "org.pimfabric.router.core..",
                ROUTER_VIEWS,
                CONFIG,
                DIAGNOSIS,
                COMPONENT);
    }

    @Test
    void restAndThePageUseOnlyTheApi() {
        // A web bundle keeps its classes under WEB-INF, where a class path does not find them.
        JavaClasses web = new ClassFileImporter().importPath("../../web-gui/target/classes");
        doesNotUse(web, WEB, PACKET, ROUTER, FABRIC, CONFIG, DIAGNOSIS, SOUTHBOUND, COMPONENT);
    }

    @Test
    void theRoutersPackagesFormNoCycle() {
        slices().matching("org.pimfabric.router.(*)..")
                .should()
                .beFreeOfCycles()
                .check(APP);
    }

    @Test
    void theRouterAndThePlannerDoNoIoStartNoThreadAndReadNoClock() {
        noClasses()
                .that()
                .resideInAnyPackage(ROUTER, FABRIC)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "java.io..",
                        "java.net..",
                        "java.nio.file..",
                        "java.nio.channels..",
                        "java.time..",
                        "java.util.concurrent..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(Thread.class, java.util.Timer.class, java.util.Date.class)
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .callConstructor(Random.class)
                .check(APP);
    }
}
