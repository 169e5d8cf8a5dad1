package org.pimfabric.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the launcher says when it cannot go on. Nothing here boots ONOS. */
class LauncherIT {
    /** In a namespace whose loopback is down, so that a guard that fails starts nothing. */
    private static final String RUN = "unshare --net \"$pimfabric\" run --config net.json --data data";

    private Shell shell;

    @BeforeEach
    void writeConfiguration(@TempDir Path folder) throws IOException {
        shell = new Shell(folder);
        Files.writeString(folder.resolve("net.json"), RunIT.configuration("core"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"demo", "test", "build", "run", "console", "check", "decode", "simulate", "mutate", "bench"})
    void everyCommandIsListedAndHasHelp(String command) throws Exception {
        assertThat(shell.run("\"$pimfabric\" --help").succeeds()).contains("\n  " + command + " ");
        assertThat(shell.run("\"$pimfabric\" " + command + " --help").succeeds())
                .contains("Usage:", "pimfabric " + command);
    }

    @Test
    void namesAWrongCommandLine() throws Exception {
        shell.run("\"$pimfabric\" start").failsSaying("no command 'start'");
        shell.run("\"$pimfabric\" run --data data").failsSaying("needs --config FILE");
        shell.run("\"$pimfabric\" run --config net.json --data").failsSaying("needs --data DIR");
        shell.run(RUN + " --fast").failsSaying("'--fast'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"test", "demo"})
    void theLabNeedsRoot(String command) throws Exception {
        shell.run(Shell.AS_USER + "\"$pimfabric\" " + command).failsSaying("not root");
    }

    @Test
    void namesAWrongJdk() throws Exception {
        shell.run("mkdir -p jdk/bin; cp /bin/false jdk/bin/java; cp /bin/false jdk/bin/javac;"
                        + " echo 'JAVA_VERSION=\"25.0.1\"' >jdk/release")
                .succeeds();
        shell.run("JAVA_HOME=jdk " + RUN).failsSaying("wrong JDK", "JDK 25", "JDK 17");
    }

    @Test
    void namesAMissingOrBadConfigurationAndWritesNothing() throws Exception {
        shell.run("sed -i s/192.0.2.1/192.0.2.999/ net.json; " + RUN).failsSaying("192.0.2.999");
        shell.run("echo '{\"ports\":' >net.json; " + RUN).failsSaying("net.json", "line");
        shell.run("rm net.json; " + RUN).failsSaying("net.json does not exist");
        assertThat(shell.folder().resolve("data")).doesNotExist();
    }

    @Test
    void leavesAloneADataFolderThatIsNotItsOwn() throws Exception {
        shell.run("mkdir -p data/onos; " + RUN).failsSaying("was not made by PIM Fabric");
        shell.run("echo 2 >data/format; " + RUN).failsSaying("has format 2");
        assertThat(shell.folder().resolve("data/onos")).isEmptyDirectory();
    }

    @Test
    void namesALoopbackThatIsDown() throws Exception {
        shell.run(RUN).failsSaying("loopback interface is down");
    }

    @Test
    void refusesAPasswordThatNobodyCouldSignInWith() throws Exception {
        shell.run("PIMFABRIC_PASSWORD=$'p\\303\\244ss' " + RUN).failsSaying("PIMFABRIC_PASSWORD", "ASCII");
    }

    @Test
    void theConsoleSaysWhenNothingRuns() throws Exception {
        shell.run("\"$pimfabric\" console --data data devices").failsSaying("no ONOS runs");
    }
}
