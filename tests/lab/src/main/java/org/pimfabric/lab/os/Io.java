package org.pimfabric.lab.os;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Files and threads without checked exceptions: in a scenario, any failure of the machinery ends the scenario. */
public final class Io {
    private Io() {}

    /** An action that may throw anything. */
    public interface Action {
        void run() throws Exception;
    }

    public static <T> T get(Callable<T> work) {
        try {
            return work.call();
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e.toString(), e);
        }
    }

    public static void run(Action action) {
        get(() -> {
            action.run();
            return true;
        });
    }

    /** Starts a daemon thread. */
    public static Thread spawn(String name, Action action) {
        Thread thread = new Thread(() -> run(action), name);
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** The file's text, or none if it does not exist. */
    public static String read(Path file) {
        return Files.exists(file) ? get(() -> new String(Files.readAllBytes(file), UTF_8)) : "";
    }

    public static void write(Path file, String text) {
        run(() -> Files.writeString(file, text));
    }

    /** Makes the folder, deleting what an earlier run left in it. */
    public static Path emptyFolder(Path folder) {
        return get(() -> {
            if (Files.exists(folder)) {
                try (Stream<Path> files = Files.walk(folder)) {
                    files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
                }
            }
            return Files.createDirectories(folder);
        });
    }

    public static String lastLines(String text, int count) {
        return String.join(
                "\n",
                text.lines().skip(Math.max(0, text.lines().count() - count)).toList());
    }
}
