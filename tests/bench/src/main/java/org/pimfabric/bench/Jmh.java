package org.pimfabric.bench;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.openjdk.jmh.util.Statistics;

/** Runs one benchmark in a JVM of its own, which has this one's options, and returns its times in microseconds. */
final class Jmh {
    private static final String SIZE = "bench.size";

    private final int warmUps;
    private final int measurements;

    /** Each count is of seconds for a short operation, and of repetitions for a long one. */
    Jmh(int warmUps, int measurements) {
        this.warmUps = warmUps;
        this.measurements = measurements;
    }

    /** Within a benchmark: how many routes or trees it is to work on. */
    static int size() {
        return Integer.getInteger(SIZE, 1000);
    }

    /** Samples the times of an operation that is repeated many times a second. */
    Statistics sample(Class<?> benchmark, String method, int size) throws RunnerException {
        TimeValue second = TimeValue.seconds(1);
        return run(options(benchmark, method, size)
                .mode(Mode.SampleTime)
                .warmupTime(second)
                .measurementTime(second));
    }

    /** Times a long operation once for each fresh state. */
    Statistics repeat(Class<?> benchmark, String method, int size) throws RunnerException {
        return run(options(benchmark, method, size).mode(Mode.SingleShotTime));
    }

    private ChainedOptionsBuilder options(Class<?> benchmark, String method, int size) {
        return new OptionsBuilder()
                .include(benchmark.getName() + "." + method + "$")
                .jvmArgsAppend("-D" + SIZE + "=" + size)
                .forks(1)
                .warmupIterations(warmUps)
                .measurementIterations(measurements)
                .timeUnit(TimeUnit.MICROSECONDS)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
    }

    private static Statistics run(ChainedOptionsBuilder options) throws RunnerException {
        return new Runner(options.build()).runSingle().getPrimaryResult().getStatistics();
    }
}
