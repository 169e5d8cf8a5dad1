package org.pimfabric.lab;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.onosproject.mcast.api.MulticastRouteService;
import org.onosproject.routeservice.RouteService;
import org.pimfabric.lab.apps.ServicesApp;
import org.pimfabric.lab.os.Wait;

/** ONOS's route service and multicast route service appear while the app runs. No route to the source is configured. */
@InLab
class OnosServicesIT {
    private static final String APP = "org.pimfabric.lab.services";
    private static final String SOURCES = "198.18.9.0/24";

    private Path folder;
    private Fabric fabric;
    private Edge east;
    private Edge west;
    private Edge studio;
    private List<ScriptedUpstream> routers;
    private Host camera;
    private Host viewer;

    @BeforeAll
    void build(Lab lab) throws IOException {
        fabric = lab.fabric("s1-s2-s3");
        east = fabric.edge("east", "s1", "198.18.1.1/24");
        west = fabric.edge("west", "s3", "198.18.3.1/24");
        studio = fabric.edge("studio", "s2", "198.18.2.1/24");
        Lan field = lab.lan("field");
        camera = lab.host("camera", field, "198.18.9.10/24");
        viewer = lab.host("viewer", studio, "198.18.2.10/24");
        routers = List.of(
                new ScriptedUpstream(lab, field, east, "198.18.1.2/24"),
                new ScriptedUpstream(lab, field, west, "198.18.3.2/24"));
        lab.start();
        routers.forEach(router -> router.peer().saysHello());

        folder = Files.createDirectory(lab.file("services"));
        Files.createFile(folder.resolve("commands"));
        Files.createFile(folder.resolve("mcast"));
        Controller controller = fabric.controller();
        assertThat(controller
                        .send(controller
                                .request(Controller.ADMIN, "/onos/v1/applications?activate=true")
                                .header("Content-Type", "application/octet-stream")
                                .POST(HttpRequest.BodyPublishers.ofByteArray(archive())))
                        .statusCode())
                .isEqualTo(200);
    }

    /** Taking the services' classes away restarts the app's bundle, which must then run without them. */
    @AfterAll
    void uninstall() {
        int starts = starts();
        fabric.controller().delete("/onos/v1/applications/" + APP);
        Wait.until("the app runs again", () -> starts() > starts);
    }

    @Test
    void aRouteChangeMovesARunningStreamToTheOtherUpstreamRouter() throws IOException {
        command("route", SOURCES, "198.18.1.2");
        DataStream stream = camera.streams("232.1.1.1");
        Receiver receiver = viewer.joins(camera, stream.group()).awaits(stream);
        awaitPublished(stream, east);

        command("route", SOURCES, "198.18.3.2");
        Trees.awaitPrune(east, stream.group(), Trees.sourceTree(stream.source()));
        Trees.awaitSilence(east, stream);
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(100));
        awaitPublished(stream, west);

        receiver.leaves();
        awaitWithdrawn(stream);
        stream.stop();
    }

    @Test
    void anotherAppsSinkIsServedUntilItIsRemoved() throws IOException {
        command("route", SOURCES, "198.18.1.2");
        DataStream stream = camera.streams("232.1.1.2");
        command("sink", stream.source(), stream.group(), studio.port().id());
        Wait.until(
                "the sink gets the stream", () -> !studio.sent(stream.next(20)).isEmpty());
        awaitPublished(stream, east);

        command("unsink", stream.source(), stream.group());
        Trees.awaitSilence(studio, stream);
        awaitWithdrawn(stream);
        stream.stop();
    }

    @Test
    void deactivationWithdrawsThePublishedStreams() throws IOException {
        command("route", SOURCES, "198.18.1.2");
        DataStream stream = camera.streams("232.1.1.3");
        Receiver receiver = viewer.joins(camera, stream.group()).awaits(stream);
        awaitPublished(stream, east);

        fabric.controller().deactivateApp();
        try {
            awaitWithdrawn(stream);
        } finally {
            receiver.leaves();
            stream.stop();
            fabric.controller().activateApp();
        }
        fabric.awaitPunts();
        // The routers say Hello only when told to, and the next test needs them as neighbours.
        Wait.until("the app knows both routers again", () -> {
            routers.forEach(router -> router.peer().saysHello());
            return fabric.controller()
                            .get("/onos/pimfabric/v1/neighbors")
                            .path("neighbors")
                            .size()
                    == routers.size();
        });
    }

    private int starts() {
        return fabric.log().split("Configuration applied", -1).length;
    }

    private void command(String... words) throws IOException {
        Files.write(folder.resolve("commands"), List.of(String.join(" ", words)), StandardOpenOption.APPEND);
    }

    private void awaitPublished(DataStream stream, Edge from) {
        String route = "PIM %s %s from [%s] to [%s]"
                .formatted(
                        stream.source(),
                        stream.group(),
                        from.port().id(),
                        studio.port().id());
        Wait.untilAsserted(
                () -> assertThat(Files.readAllLines(folder.resolve("mcast"))).contains(route));
    }

    private void awaitWithdrawn(DataStream stream) {
        Wait.untilAsserted(
                () -> assertThat(Files.readString(folder.resolve("mcast"))).doesNotContain(stream.group()));
    }

    /** Returns an .oar of ONOS's two API bundles and {@link ServicesApp}. */
    private byte[] archive() throws IOException {
        Map<String, byte[]> bundles = Map.of(
                "routes",
                jarOf(RouteService.class),
                "mcast",
                jarOf(MulticastRouteService.class),
                "services",
                servicesBundle());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream oar = new ZipOutputStream(bytes)) {
            StringBuilder feature = new StringBuilder();
            for (Map.Entry<String, byte[]> bundle : bundles.entrySet()) {
                add(oar, "m2/lab/%1$s/1/%1$s-1.jar".formatted(bundle.getKey()), bundle.getValue());
                feature.append("<bundle>mvn:lab/%s/1</bundle>".formatted(bundle.getKey()));
            }
            add(oar, "m2/lab/app/1/app-1-features.xml", """
                    <features xmlns="http://karaf.apache.org/xmlns/features/v1.2.0" name="lab-services">
                      <feature name="lab-services" version="1">%s</feature>
                    </features>""".formatted(feature).getBytes(StandardCharsets.UTF_8));
            add(oar, "app.xml", """
                    <app name="%s" origin="lab" version="1.0.0" title="Services" category="Test"
                         featuresRepo="mvn:lab/app/1/xml/features" features="lab-services">
                      <description>Stands in for two services.</description>
                    </app>""".formatted(APP).getBytes(StandardCharsets.UTF_8));
        }
        return bytes.toByteArray();
    }

    private byte[] servicesBundle() throws IOException {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putValue("Manifest-Version", "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", APP);
        headers.putValue("Bundle-Activator", ServicesApp.class.getName());
        headers.putValue("Import-Package", "org.onosproject.routeservice,org.onosproject.mcast.api");
        headers.putValue("DynamicImport-Package", "*");
        headers.putValue(ServicesApp.FOLDER_HEADER, folder.toString());
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        String file = ServicesApp.class.getName().replace('.', '/') + ".class";
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest);
                InputStream code = requireNonNull(getClass().getResourceAsStream("/" + file))) {
            add(jar, file, code.readAllBytes());
        }
        return bytes.toByteArray();
    }

    private static byte[] jarOf(Class<?> type) throws IOException {
        return Files.readAllBytes(Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString())));
    }

    private static void add(ZipOutputStream archive, String name, byte[] content) throws IOException {
        archive.putNextEntry(new ZipEntry(name));
        archive.write(content);
    }
}
