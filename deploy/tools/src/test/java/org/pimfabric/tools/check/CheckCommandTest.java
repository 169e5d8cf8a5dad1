package org.pimfabric.tools.check;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pimfabric.tools.Main;

class CheckCommandTest {
    private static final Path EXAMPLE = Path.of("../examples/minimal.json");

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path folder;

    @Test
    void listsTheInterfacesOfAValidFile() {
        assertThat(run("check", EXAMPLE.toString())).isZero();

        assertThat(out.toString()).contains("is valid", "core: of:0000000000000001/1 [192.0.2.1/24]");
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void printsAFileSavedOnWindowsAsOnosNeedsIt() throws IOException {
        String typed = Files.readString(EXAMPLE).replace("\n", "\r\n").replace("of:", " OF:");
        Path file = Files.writeString(folder.resolve("saved.json"), typed, UTF_16);

        assertThat(run("check", "--print", file.toString())).isZero();

        ObjectMapper json = new ObjectMapper();
        assertThat(json.readTree(out.toString())).isEqualTo(json.readTree(EXAMPLE.toFile()));
    }

    @Test
    void reportsEveryMistakeAndPrintsNothing() throws IOException {
        String typed =
                Files.readString(EXAMPLE).replace("denseGroups", "denseGroup").replace("239.0", "39.0");
        Path file = Files.writeString(folder.resolve("bad.json"), typed);

        assertThat(run("check", "--print", file.toString())).isOne();

        assertThat(err.toString().lines()).hasSize(2).allMatch(line -> line.startsWith(file + ": error: apps/"));
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void namesAFileThatCannotBeRead() {
        assertThat(run("check", folder.resolve("absent.json").toString())).isOne();

        assertThat(err.toString()).contains("cannot read", "absent.json");
    }

    private int run(String... arguments) {
        return Main.commandLine()
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(arguments);
    }
}
