package org.pimfabric.lab.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleSupplier;

/** The results of repeating one measurement. */
final class Samples {
    private final List<Double> values = new ArrayList<>();

    /** Measures {@code warmUps + runs} times, and keeps the last {@code runs}. */
    static Samples of(int warmUps, int runs, DoubleSupplier measurement) {
        Samples samples = new Samples();
        for (int run = -warmUps; run < runs; run++) {
            double value = measurement.getAsDouble();
            if (run >= 0) {
                samples.add(value);
            }
        }
        return samples;
    }

    static double millis(Instant from, Instant to) {
        return Duration.between(from, to).toNanos() / 1e6;
    }

    void add(double value) {
        values.add(value);
    }

    int count() {
        return values.size();
    }

    double median() {
        List<Double> sorted = values.stream().sorted().toList();
        return (sorted.get((count() - 1) / 2) + sorted.get(count() / 2)) / 2;
    }

    double max() {
        return Collections.max(values);
    }

    /** By nearest rank, so of fewer than 100 samples the largest. */
    double p99() {
        return values.stream().sorted().toList().get((int) Math.ceil(0.99 * count()) - 1);
    }
}
