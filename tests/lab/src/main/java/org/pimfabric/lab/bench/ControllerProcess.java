package org.pimfabric.lab.bench;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Io;

/** What the lab's one controller costs, seen from outside its JVM. */
final class ControllerProcess {
    private static final Pattern PEAK_RESIDENT = Pattern.compile("VmHWM:\\s+(\\d+) kB");
    private static final Pattern HEAP_TOTAL = Pattern.compile("Total\\s+\\d+\\s+(\\d+)");

    private final ProcessHandle process = ProcessHandle.current()
            .children()
            .filter(child -> Io.read(file(child, "cmdline")).contains("org.apache.karaf.main.Main"))
            .findFirst()
            .orElseThrow(() -> new IllegalStateException("no controller is running"));

    /** The cores that it uses, on average, during the work. */
    double coresDuring(Runnable work) {
        Instant start = Instant.now();
        Duration before = cpuTime();
        work.run();
        return cpuTime().minus(before).toMillis() / Samples.millis(start, Instant.now());
    }

    private Duration cpuTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    /** The most that has been resident since it started. */
    long peakResidentBytes() {
        return 1024 * number(PEAK_RESIDENT, Io.read(file(process, "status")));
    }

    /** Causes a full collection. */
    long liveHeapBytes() {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        return number(HEAP_TOTAL, Command.run(List.of(jcmd, Long.toString(process.pid()), "GC.class_histogram")));
    }

    private static Path file(ProcessHandle process, String name) {
        return Path.of("/proc", Long.toString(process.pid()), name);
    }

    private static long number(Pattern pattern, String text) {
        Matcher found = pattern.matcher(text);
        if (!found.find()) {
            throw new IllegalStateException("no " + pattern + " in: " + Io.lastLines(text, 5));
        }
        return Long.parseLong(found.group(1));
    }
}
