package org.pimfabric.lab.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.os.Io;

/** Runs the benchmarks named after the size, which is "full" or "small". */
public final class LabBenchmarks {
    private LabBenchmarks() {}

    public static void main(String[] arguments) {
        boolean full = arguments[0].equals("full");
        List<String> rows = List.of(arguments).subList(1, arguments.length);
        try {
            if (rows.contains("heap")) {
                Io.write(
                        Path.of(System.getProperty("bench.frrBytesFile")),
                        Double.toString(new JoinBenchmark(full).frrBytesPerRoute()));
            }
            // These three need a controller that has done nothing else, and leave none running.
            if (rows.contains("cold")) {
                new JoinBenchmark(full).cold();
            }
            if (rows.stream().anyMatch(ScaleBenchmark.ROWS::contains)) {
                inLab("scale", lab -> new ScaleBenchmark(lab, rows, full).run());
            }
            if (rows.contains("overload")) {
                inLab("overload", lab -> OverloadBenchmark.run(lab, full));
            }
            if (rows.contains("channels")) {
                inLab("channels", lab -> ChannelBenchmark.run(lab, full));
            }
            if (rows.contains("joins")) {
                new JoinBenchmark(full).passedUpstream();
            }
            if (rows.contains("flows")) {
                inLab("flows", new JoinBenchmark(full)::forwarding);
            }
            if (rows.contains("latency")) {
                inLab("latency", lab -> LatencyBenchmark.run(lab, full));
            }
            if (rows.contains("forwarding")) {
                inLab("forwarding", lab -> ForwardingBenchmark.run(lab, full));
            }
            if (rows.contains("link-cut")) {
                LinkCutBenchmark.run(full);
            }
            if (rows.contains("failover")) {
                inLab("failover", lab -> FailoverBenchmark.switchAndLink(lab, full));
            }
            if (rows.contains("takeover")) {
                inLab("takeover", lab -> FailoverBenchmark.takeover(lab, full));
            }
            if (rows.contains("upgrade")) {
                UpgradeBenchmark.run(full);
            }
            System.exit(0);
        } catch (RuntimeException | AssertionError e) {
            System.err.println("Could not measure: " + e.getMessage());
            List.of(e.getSuppressed()).forEach(cause -> System.err.println(cause.getMessage()));
            System.exit(1);
        }
    }

    static void inLab(String name, Consumer<Lab> benchmark) {
        try (Lab lab = new Lab(name)) {
            try {
                benchmark.accept(lab);
            } catch (RuntimeException | AssertionError e) {
                Io.write(lab.file("report.txt"), lab.report());
                System.err.println("The state of the network is in " + lab.file("report.txt"));
                throw e;
            }
        }
    }
}
