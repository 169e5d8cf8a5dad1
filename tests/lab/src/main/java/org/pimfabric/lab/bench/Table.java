package org.pimfabric.lab.bench;

/** Prints results as they come. */
final class Table {
    private Table() {}

    static void heading(String work) {
        System.out.printf("%n%s%n  %-34s %5s %12s %12s%n", work, "", "runs", "median", "p99");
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

    private static String plain(double number) {
        return Double.toString(number).replaceFirst("\\.0$", "");
    }

    private static String verdict(boolean met) {
        return met ? "met" : "MISSED";
    }
}
