package org.pimfabric.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs commands as a user would, from a folder outside the project. */
record Shell(Path folder) {
    static final String LAUNCHER =
            Oar.FILE.getParent().resolveSibling("pimfabric").toString();
    /** Has the access to files of whoever runs the tests, but is not root. */
    static final String AS_USER = "unshare --user --map-user=1000 --map-group=1000 ";

    record Result(int status, String output) {
        void failsSaying(String... causes) {
            assertThat(output).contains(causes);
            assertThat(status).isNotZero();
        }

        String succeeds() {
            assertThat(status).as(output).isZero();
            return output;
        }
    }

    /** In the script, {@code $pimfabric} is the launcher and {@code $oar} the built app. */
    Process start(String script, Path output) throws IOException {
        ProcessBuilder builder = new ProcessBuilder("bash", "-c", script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("PIMFABRIC_"));
        builder.environment().putAll(Map.of("pimfabric", LAUNCHER, "oar", Oar.FILE.toString()));
        return builder.start();
    }

    Result run(String script) throws IOException, InterruptedException {
        Path output = Files.createTempFile(folder, "output", ".txt");
        Process process = start(script, output);
        try {
            assertThat(process.waitFor(3, TimeUnit.MINUTES))
                    .as("%s ends", script)
                    .isTrue();
            return new Result(process.exitValue(), Files.readString(output));
        } finally {
            process.destroyForcibly();
        }
    }
}
