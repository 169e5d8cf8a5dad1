package org.pimfabric.bench;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.ref.Reference;
import java.util.List;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.util.ListStatistics;
import org.openjdk.jmh.util.Statistics;

/** Measures and prints the rows named after the first argument, which is {@code full} or {@code small}. */
public final class Bench {
    /** How far above the share of trees on the link its share of the time may be, and still be "in proportion". */
    private static final double PROPORTION_ALLOWANCE = 3;

    private final boolean full;
    private final int routes;

    private Bench(boolean full) {
        this.full = full;
        this.routes = full ? 1_000_000 : 20_000;
    }

    public static void main(String[] arguments) throws RunnerException {
        Bench bench = new Bench(arguments[0].equals("full"));
        for (String row : List.of(arguments).subList(1, arguments.length)) {
            switch (row) {
                case "codec" -> bench.codec();
                case "heap" -> bench.heap();
                case "join-time" -> bench.joinTime();
                case "replan" -> bench.replan();
                default -> throw new IllegalArgumentException("there is no benchmark '" + row + "'");
            }
        }
    }

    private void codec() throws RunnerException {
        System.out.printf("%ncodec: one frame of %d groups%n", Joins.PER_MESSAGE);
        Jmh jmh = full ? new Jmh(2, 3) : new Jmh(1, 1);
        figure("decode a Join/Prune", jmh.sample(CodecBenchmark.class, "decodeJoins", 0), 1, "us");
        figure("encode a Join/Prune", jmh.sample(CodecBenchmark.class, "encodeJoins", 0), 1, "us");
        figure("decode an IGMPv3 report", jmh.sample(CodecBenchmark.class, "decodeReport", 0), 1, "us");
    }

    private void heap() {
        System.out.printf("%nheap: live bytes for each (S,G) route in the router%n");
        ListStatistics bytes = new ListStatistics();
        for (int run = 0; run < 3; run++) {
            bytes.addValue(bytesPerRoute());
        }
        figure(String.format("at %,d routes", routes), bytes, 1, "B");
        String frr = System.getProperty("bench.frrBytes", "");
        if (frr.isEmpty()) {
            System.out.println("  NO RATIO: FRR, the baseline, runs only as root");
        } else {
            System.out.printf("  %-34s median %10.2f B%n", "FRR, as measured above", Double.parseDouble(frr));
            verdict(bytes.getPercentile(50) / Double.parseDouble(frr), 0.5);
        }
    }

    private double bytesPerRoute() {
        long before = liveHeap();
        TransitRouter router = new TransitRouter(routes);
        try {
            return (double) (liveHeap() - before) / routes;
        } finally {
            Reference.reachabilityFence(router);
        }
    }

    private static long liveHeap() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        memory.gc();
        return memory.getHeapMemoryUsage().getUsed();
    }

    private void joinTime() throws RunnerException {
        System.out.printf("%njoin-time: one new (S,G) join in the router, passed upstream%n");
        Jmh jmh = full ? new Jmh(5, 8) : new Jmh(1, 1);
        Statistics large = jmh.sample(RouterBenchmark.class, "join", routes);
        Statistics small = jmh.sample(RouterBenchmark.class, "join", routes / 10);
        figure(String.format("at %,d routes", routes), large, Joins.PER_MESSAGE, "us");
        figure(String.format("at %,d routes", routes / 10), small, Joins.PER_MESSAGE, "us");
        verdict(large.getPercentile(50) / small.getPercentile(50), 1.5);
    }

    private void replan() throws RunnerException {
        int trees = full ? 10_000 : 500;
        System.out.printf("%nreplan: %,d trees on %d switches%n", trees, LoadedFabric.SWITCHES);
        Jmh jmh = full ? new Jmh(5, 7) : new Jmh(1, 2);
        Statistics afterFailure = jmh.repeat(PlannerBenchmark.class, "failLink", trees);
        Statistics all = jmh.repeat(PlannerBenchmark.class, "planAll", trees);
        LinkFailure counts = LinkFailure.count(trees);
        figure(String.format("one link fails, under %,d trees", counts.treesOnLink()), afterFailure, 1000, "ms");
        figure("planning them all", all, 1000, "ms");
        verdict(
                afterFailure.getPercentile(50) / all.getPercentile(50),
                PROPORTION_ALLOWANCE * counts.treesOnLink() / trees);
        System.out.printf(
                "  other trees that moved or got a flow-mod: %,d, target 0: %s%n",
                counts.otherTreesTouched(), met(counts.otherTreesTouched() == 0));
        System.out.printf(
                "  flows in a switch: mean %,.0f, most %,d%n",
                counts.flows().getAverage(), counts.flows().getMax());
        System.out.printf(
                "  groups in a switch: mean %,.0f, most %,d%n",
                counts.groups().getAverage(), counts.groups().getMax());
    }

    private static void figure(String what, Statistics samples, double divisor, String unit) {
        System.out.printf(
                "  %-34s median %10.2f %-2s   p99 %10.2f %-2s   of %,d%n",
                what,
                samples.getPercentile(50) / divisor,
                unit,
                samples.getPercentile(99) / divisor,
                unit,
                samples.getN());
    }

    private static void verdict(double ratio, double limit) {
        System.out.printf("  ratio %.3f, target at most %.3f: %s%n", ratio, limit, met(ratio <= limit));
    }

    private static String met(boolean met) {
        return met ? "met" : "NOT MET";
    }
}
