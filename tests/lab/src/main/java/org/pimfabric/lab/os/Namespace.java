package org.pimfabric.lab.os;

import static org.pimfabric.lab.os.Libc.C;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** A network namespace. A socket stays in the namespace where it was made, so one JVM can play every host. */
public final class Namespace {
    /** Where the switches and wires are. */
    public static final Namespace LAB = new Namespace("/proc/1/ns/net");

    /** Where the lab was started from; bin/isolate keeps it here. */
    public static final Namespace OUTSIDE = new Namespace("/run/outside");

    private static final int CLONE_NEWNET = 0x40000000;

    private final String file;

    private Namespace(String file) {
        this.file = file;
    }

    public static Namespace create(String name) {
        Command.line("ip netns add " + name);
        Namespace namespace = new Namespace("/run/netns/" + name);
        namespace.run("ip link set lo up");
        return namespace;
    }

    public String name() {
        return Path.of(file).getFileName().toString();
    }

    /** Does the work on this thread, which is in the namespace meanwhile. */
    public <T> T inside(Callable<T> work) {
        enter();
        try {
            return Io.get(work);
        } finally {
            LAB.enter();
        }
    }

    private void enter() {
        int fd = C.open(file, Libc.CLOSE_ON_EXEC);
        try {
            C.setns(fd, CLONE_NEWNET);
        } finally {
            C.close(fd);
        }
    }

    /** Runs a line as {@link Command#line} does. */
    public String run(String line) {
        return Command.run(wrap(List.of(line.split(" ", -1))));
    }

    /** The command that runs the given one in this namespace. */
    public List<String> wrap(List<String> command) {
        List<String> words = new ArrayList<>(List.of("nsenter", "--net=" + file));
        words.addAll(command);
        return words;
    }

    /** Sets a kernel parameter below /proc/sys/net. */
    public void set(String parameter, int value) {
        inside(() -> Files.writeString(Path.of("/proc/sys/net", parameter), Integer.toString(value)));
    }

    public void delete() {
        Command.line("ip netns delete " + name());
    }
}
