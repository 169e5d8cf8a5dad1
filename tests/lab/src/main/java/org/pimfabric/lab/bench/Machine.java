package org.pimfabric.lab.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Supplier;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Io;

/** The processors that the benchmark shares with what it measures. */
final class Machine {
    private static final Duration WINDOW = Duration.ofMillis(250);
    private static final int WINDOWS = 60;
    private static final double BUSY_CORES = 0.3;

    /** The place of idle time in /proc/stat's first line; waiting for a disk comes next. */
    private static final int IDLE = 3;

    private Machine() {}

    /** ONOS and the switches go on clearing up after a run, for seconds. That is not the next run's work. */
    static void awaitIdle() {
        // This JVM carries the switches' connections, so a collection here in mid-run would count against the product.
        System.gc();
        for (int window = 0; window < WINDOWS; window++) {
            long[] before = ticks();
            pause(WINDOW);
            long[] after = ticks();
            double all = Arrays.stream(after).sum() - Arrays.stream(before).sum();
            double idle = after[IDLE] + after[IDLE + 1] - before[IDLE] - before[IDLE + 1];
            if ((1 - idle / all) * Runtime.getRuntime().availableProcessors() < BUSY_CORES) {
                return;
            }
        }
        Table.note("THE MACHINE IS BUSY, so the next figure is too high");
    }

    /**
     * Does the work while Open vSwitch gets a core whenever it wants one. A real switch does not
     * drop packets because the controller keeps its own processors busy.
     */
    static <T> T withSwitchesFirst(Supplier<T> work) {
        String daemon = Io.read(Path.of("/run/openvswitch/ovs-vswitchd.pid")).strip();
        try {
            Command.line("chrt --all-tasks --rr --reset-on-fork --pid 1 " + daemon);
        } catch (IllegalStateException refused) {
            Table.note("THE SWITCHES GET NO PRIORITY, so they may drop packets for want of a core");
            return work.get();
        }
        try {
            return work.get();
        } finally {
            Command.line("chrt --all-tasks --other --pid 0 " + daemon);
        }
    }

    /** Lets a part of a measurement's time go by. */
    static void pause(Duration time) {
        Io.run(() -> Thread.sleep(Math.max(0, time.toMillis())));
    }

    static void pauseUntil(Instant end) {
        pause(Duration.between(Instant.now(), end));
    }

    private static long[] ticks() {
        String line = Io.read(Path.of("/proc/stat")).lines().findFirst().orElseThrow();
        return Arrays.stream(line.split(" +"))
                .skip(1)
                .mapToLong(Long::parseLong)
                .toArray();
    }
}
