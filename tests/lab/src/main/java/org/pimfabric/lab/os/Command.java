package org.pimfabric.lab.os;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs programs. No shell reads their arguments. */
public final class Command {
    private Command() {}

    /** Runs a line whose words are separated by single spaces. */
    public static String line(String line) {
        return run(List.of(line.split(" ", -1)));
    }

    /** Returns the standard output; fails with the standard error unless the program succeeds. */
    public static String run(List<String> words) {
        return Io.get(() -> {
            Path out = Files.createTempFile(Path.of("/run"), "command", ".out");
            Path err = Files.createTempFile(Path.of("/run"), "command", ".err");
            try {
                Process process = new ProcessBuilder(words)
                        .redirectOutput(out.toFile())
                        .redirectError(err.toFile())
                        .start();
                process.getOutputStream().close();
                boolean ended = process.waitFor(Wait.LIMIT.toSeconds(), TimeUnit.SECONDS);
                if (!ended || process.exitValue() != 0) {
                    process.destroyForcibly();
                    throw new IllegalStateException(
                            "`" + String.join(" ", words) + (ended ? "` failed: " : "` hung: ") + Io.read(err));
                }
                return Io.read(out);
            } finally {
                Files.delete(out);
                Files.delete(err);
            }
        });
    }
}
