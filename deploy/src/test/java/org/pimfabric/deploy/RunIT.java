package org.pimfabric.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The life of one data folder, without root, in a network namespace that has only loopback. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RunIT {
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final String RUN = "\"$pimfabric\" run --config 'my net.json' --data 'my data'";
    private static final String REST = " http://127.0.0.1:8181/onos/";
    private static final String CURL = "curl --silent --show-error --fail-with-body --noproxy '*' ";

    private Shell shell;
    private Process onos;
    private String output;
    private String password;

    /** Each name gets a port of its own. */
    static String configuration(String name) {
        return """
                {"ports": {"of:0000000000000001/%d": {"interfaces": [
                   {"name": "%s", "ips": ["192.0.2.1/24"], "mac": "02:00:00:00:00:01"}]}},
                 "apps": {"org.pimfabric": {"pim": {"interfaces": [{"name": "%<s"}]}}}}
                """.formatted(name.length(), name);
    }

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        shell = new Shell(folder);
        boot("core", "PIMFABRIC_VIEWER_PASSWORD=look");
        password = output.replaceFirst("(?s).*with the password (\\S+).*", "$1");
    }

    private void boot(String interfaceName, String environment) throws IOException {
        Files.writeString(shell.folder().resolve("my net.json"), configuration(interfaceName));
        Path log = Files.createTempFile(shell.folder(), "run", ".txt");
        onos = shell.start(
                "export " + environment + " PIMFABRIC_JAVA_OPTS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC';"
                        + " exec unshare --net bash -c 'ip link set lo up && exec \"$@\"' - "
                        + Shell.AS_USER + "setpriv --pdeathsig KILL " + RUN,
                log);
        await().atMost(PATIENCE)
                .until(() -> !onos.isAlive() || Files.readString(log).contains("\nready"));
        output = Files.readString(log);
        assertThat(output).contains("\nready");
    }

    @AfterAll
    void stop() throws InterruptedException {
        onos.destroyForcibly().waitFor();
    }

    private Shell.Result beside(String command) throws IOException, InterruptedException {
        return shell.run("nsenter --net --target " + onos.pid() + " " + command);
    }

    private Shell.Result asOnos(String arguments) throws IOException, InterruptedException {
        return beside(CURL + "--user 'onos:" + password + "' " + arguments);
    }

    private Shell.Result console(String command) throws IOException, InterruptedException {
        return beside("\"$pimfabric\" console --data 'my data' " + command);
    }

    private List<String> threads() throws IOException, InterruptedException {
        return shell.run("ps -L -o comm= -p " + onos.pid()).succeeds().lines().toList();
    }

    @Test
    @Order(1)
    void theConfigurationIsInForceWhenItSaysReady() throws Exception {
        assertThat(asOnos(REST + "pimfabric/v1/interfaces").succeeds()).contains("\"core\"");
    }

    @Test
    @Order(2)
    void hasNoDefaultPasswordAndTheViewerOnlyReads() throws Exception {
        assertThat(password).hasSizeGreaterThan(20);
        beside(CURL + "--user onos:rocks" + REST + "v1/devices").failsSaying("401");
        beside(CURL + "--user karaf:karaf" + REST + "v1/devices").failsSaying("401");
        beside(CURL + "--user viewer:look" + REST + "v1/devices").succeeds();
        beside(CURL + "--user viewer:look -X DELETE" + REST + "v1/network/configuration")
                .failsSaying("403");
    }

    @Test
    @Order(3)
    void onlyOpenFlowListensBeyondLoopback() throws Exception {
        assertThat(beside("ss -Hltun")
                        .succeeds()
                        .lines()
                        .map(line -> line.split(" +")[4])
                        .filter(address -> !address.contains("127.0.0.1")))
                .map(address -> address.substring(address.lastIndexOf(':') + 1))
                .containsExactlyInAnyOrder("6633", "6653");
    }

    @Test
    @Order(4)
    void theConsoleRunsACommandAndPassesOnItsStatus() throws Exception {
        assertThat(console("pimfabric-interfaces").succeeds()).contains("core").doesNotContain("closed by remote host");
        console("nonesuch").failsSaying("Command not found");
    }

    @Test
    @Order(5)
    void aSecondRunNamesTheFolderOrPortThatIsTaken() throws Exception {
        beside(RUN).failsSaying("in use by process " + onos.pid());
        beside(RUN + "2").failsSaying("port 6653", "is taken");
    }

    @Test
    @Order(6)
    void anUninstallByRestLeavesNoThreadAndTheAppCanBeInstalledAgain() throws Exception {
        assertThat(threads()).anyMatch(name -> name.contains("pimfabric"));

        asOnos("-X DELETE" + REST + "v1/applications/org.pimfabric").succeeds();
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(threads()).noneMatch(name -> name.contains("pimfabric")));
        await().atMost(PATIENCE)
                .untilAsserted(() -> beside(CURL + REST + "pimfabric/v1/status").failsSaying("404"));

        asOnos("-H 'Content-Type: application/octet-stream' --data-binary \"@$oar\"" + REST
                        + "v1/applications?activate=true")
                .succeeds();

        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(
                                asOnos(REST + "pimfabric/v1/interfaces").succeeds())
                        .contains("\"core\""));
    }

    @Test
    @Order(7)
    void startsAgainAfterAKillWithTheNewFilePasswordAndBuild() throws Exception {
        asOnos("-H 'Content-Type: application/json' -d '{\"name\": \"posted\"}'" + REST
                        + "v1/network/configuration/devices/of:0000000000000001/basic")
                .succeeds();
        onos.destroyForcibly().waitFor();
        shell.run("find 'my data' -name 'pimfabric-onos*.jar' -exec truncate --size 0 {} +")
                .succeeds();

        password = "a, b=${c}\\d";
        boot("studio", "PIMFABRIC_PASSWORD='" + password + "'");

        assertThat(output).doesNotContain("password");
        assertThat(asOnos(REST + "pimfabric/v1/interfaces").succeeds())
                .contains("\"studio\"")
                .doesNotContain("\"core\"");
        assertThat(asOnos(REST + "v1/network/configuration").succeeds())
                .contains("\"posted\"")
                .doesNotContain("\"core\"");
        beside(CURL + "--user viewer:look" + REST + "v1/devices").failsSaying("401");
    }

    @Test
    @Order(8)
    void ctrlCLeavesNoProcess() throws Exception {
        assertThat(onos.descendants()).isEmpty();
        shell.run("kill -INT " + onos.pid()).succeeds();
        assertThat(onos.waitFor(1, TimeUnit.MINUTES)).isTrue();
    }
}
