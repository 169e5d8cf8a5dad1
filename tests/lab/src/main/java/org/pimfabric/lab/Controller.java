package org.pimfabric.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Namespace;
import org.pimfabric.lab.os.Relay;
import org.pimfabric.lab.os.Wait;

/** One {@code deploy/pimfabric run}. It has a network namespace to itself, so several can use the same ports. */
public final class Controller {
    public static final String ADMIN = "onos";
    public static final String VIEWER = "viewer";

    private static final int WEB_PORT = 8181;
    private static final Duration BOOT_LIMIT = Duration.ofMinutes(6);
    private static final String APP = "/onos/v1/applications/org.pimfabric";

    private final Path folder;
    private final Namespace namespace;
    private final List<String> options;
    private final Relay web;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final String adminPassword = Objects.requireNonNullElse(System.getenv("PIMFABRIC_PASSWORD"), newPassword());
    private final String viewerPassword = newPassword();
    private Path project;
    private Process process;

    /** Starts to boot. */
    Controller(Path folder, JsonNode netcfg) {
        this(Site.project(), folder, netcfg);
    }

    /** Starts to boot the build in a project's folder. */
    Controller(Path project, Path folder, JsonNode netcfg) {
        this(project, folder, netcfg, Namespace.create(Devices.newName("controller")), List.of());
    }

    Controller(Path project, Path folder, JsonNode netcfg, Namespace namespace, List<String> options) {
        this.project = project;
        this.folder = Io.emptyFolder(folder);
        this.namespace = namespace;
        this.options = options;
        web = new Relay(Namespace.LAB, 0, namespace, WEB_PORT);
        process = launch(netcfg);
    }

    private Process launch(JsonNode netcfg) {
        Path config = folder.resolve("netcfg.json");
        Io.write(config, netcfg.toPrettyString());
        List<String> command =
                new ArrayList<>(List.of(launcher(), "run", "--config", config.toString(), "--data", data()));
        command.addAll(options);
        ProcessBuilder run = new ProcessBuilder(namespace.wrap(command))
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("output.txt").toFile());
        run.environment().put("PIMFABRIC_PASSWORD", adminPassword);
        run.environment().put("PIMFABRIC_VIEWER_PASSWORD", viewerPassword);
        // Shortens the boot, and no scenario runs long enough to gain from the optimising compiler.
        run.environment().putIfAbsent("PIMFABRIC_JAVA_OPTS", "-Xmx1g -XX:TieredStopAtLevel=1 -XX:+UseSerialGC");
        return Io.get(run::start);
    }

    /** As {@code kill -9} does. */
    public void kill() {
        Io.run(() -> process.destroyForcibly().waitFor(Wait.LIMIT.toSeconds(), TimeUnit.SECONDS));
    }

    /** While paused the whole process stands still, as in a long garbage collection. */
    public void setPaused(boolean paused) {
        Command.line("kill " + (paused ? "-STOP " : "-CONT ") + process.pid());
    }

    /** Runs again on the same data folder, and waits until it is ready. */
    public void restart(JsonNode netcfg) {
        process = launch(netcfg);
        awaitReady();
    }

    /** Stops in good order, and runs this project's own build on the same data folder. */
    public void upgrade(JsonNode netcfg) {
        process.destroy();
        Wait.until("the controller has stopped", () -> !isRunning());
        project = Site.project();
        restart(netcfg);
    }

    /** Uninstalls the app, then installs and activates this project's or another's. */
    public void replaceAppWithThatOf(Path other) {
        Path oar = Io.get(() -> {
            try (Stream<Path> files = Files.list(other.resolve("deploy/target"))) {
                return files.filter(file -> file.toString().endsWith(".oar"))
                        .findFirst()
                        .orElseThrow();
            }
        });
        String applied = "Configuration applied";
        int before = log().lastIndexOf(applied);
        delete(APP);
        Wait.until("the app is uninstalled", () -> log().lastIndexOf("org.pimfabric has been uninstalled") > before);
        succeed(request(ADMIN, "/onos/v1/applications?activate=true")
                .header("Content-Type", "application/octet-stream")
                .POST(Io.get(() -> HttpRequest.BodyPublishers.ofFile(oar))));
        Wait.until("the app has its configuration", () -> log().lastIndexOf(applied) > before);
    }

    /** Runs a command of the ONOS console and returns what it printed. */
    public String console(String command) {
        return Command.run(namespace.wrap(List.of(launcher(), "console", "--data", data(), command)));
    }

    /** Where a client inside the lab finds a path such as /onos/pimfabric/. */
    public URI uri(String path) {
        return URI.create("http://127.0.0.1:" + web.port() + path);
    }

    /** The password of {@link #ADMIN} or {@link #VIEWER}. */
    public String password(String user) {
        return user.equals(VIEWER) ? viewerPassword : adminPassword;
    }

    /** A request that is signed in as the user. */
    public HttpRequest.Builder request(String user, String path) {
        String credentials = Base64.getEncoder().encodeToString((user + ":" + password(user)).getBytes(UTF_8));
        return HttpRequest.newBuilder(uri(path)).header("Authorization", "Basic " + credentials);
    }

    public HttpResponse<String> send(HttpRequest.Builder request) {
        return Io.get(() -> http.send(request.timeout(Wait.LIMIT).build(), HttpResponse.BodyHandlers.ofString()));
    }

    public JsonNode get(String path) {
        return Json.answer(succeed(request(ADMIN, path)));
    }

    public void post(String path, String json) {
        succeed(request(ADMIN, path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    public void delete(String path) {
        succeed(request(ADMIN, path).DELETE());
    }

    public void deactivateApp() {
        delete(APP + "/active");
    }

    public void activateApp() {
        succeed(request(ADMIN, APP + "/active").POST(HttpRequest.BodyPublishers.noBody()));
    }

    /** ONOS's log since it started. */
    public String log() {
        return Io.read(folder.resolve("data/log/karaf.log"));
    }

    /**
     * Makes the web server reachable on 127.0.0.1 outside the lab.
     *
     * @param port 0 for any free one
     */
    public Relay publish(int port) {
        return new Relay(Namespace.OUTSIDE, port, namespace, WEB_PORT);
    }

    void awaitReady() {
        Wait.until("the controller is ready", BOOT_LIMIT, () -> {
            if (!process.isAlive()) {
                throw new IllegalStateException("`deploy/pimfabric run` ended:\n" + output());
            }
            return output().lines().anyMatch(line -> line.startsWith("ready"));
        });
    }

    public boolean isRunning() {
        return process.isAlive();
    }

    Namespace namespace() {
        return namespace;
    }

    void stop() {
        web.close();
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        kill();
        namespace.delete();
    }

    private String output() {
        return Io.read(folder.resolve("output.txt"));
    }

    private String succeed(HttpRequest.Builder request) {
        HttpResponse<String> response = send(request);
        // ONOS answers 207 when it has refused a part of a netcfg.
        if (response.statusCode() / 100 != 2 || response.statusCode() == 207) {
            throw new IllegalStateException(response + " " + response.body());
        }
        return response.body();
    }

    private String launcher() {
        return project.resolve("deploy/pimfabric").toString();
    }

    private String data() {
        return folder.resolve("data").toString();
    }

    private static String newPassword() {
        return UUID.randomUUID().toString().replace("-", "").substring(0, 12);
    }
}
