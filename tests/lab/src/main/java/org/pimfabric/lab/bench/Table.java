package org.pimfabric.lab.bench;

import java.util.stream.Collectors;
import org.pimfabric.lab.Fabric;

/** Prints results as they come. */
final class Table {
    private Table() {}

    static void title(String work) {
        System.out.printf("%n%s%n", work);
    }

    /** A title, and the names of the columns that {@link #row} fills. */
    static void heading(String work) {
        title(work);
        System.out.printf("  %-34s %5s %12s %12s%n", "", "runs", "median", "p99");
    }

    static void row(String who, Samples samples, String unit) {
        System.out.printf(
                "  %-34s %5d %,12.1f %,12.1f  %s%n", who, samples.count(), samples.median(), samples.p99(), unit);
    }

    static void atLeast(String what, double value, double target) {
        System.out.printf("  %s: %.2f; target at least %s: %s%n", what, value, plain(target), verdict(value >= target));
    }

    static void atMost(String what, double value, double target) {
        System.out.printf("  %s: %.2f; target at most %s: %s%n", what, value, plain(target), verdict(value <= target));
    }

    static void note(String text) {
        System.out.printf("  %s%n", text);
    }

    /** What each switch holds, for a note. */
    static String entries(Fabric fabric) {
        return fabric.switches().stream()
                .map(each -> "%s %,d flows and %,d groups"
                        .formatted(
                                each.name(), each.flowCount(""), each.groups().size()))
                .collect(Collectors.joining(", "));
    }

    private static String plain(double number) {
        return Double.toString(number).replaceFirst("\\.0$", "");
    }

    private static String verdict(boolean met) {
        return met ? "met" : "MISSED";
    }
}
