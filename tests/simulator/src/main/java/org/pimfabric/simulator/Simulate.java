package org.pimfabric.simulator;

import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;

/** The command {@code deploy/pimfabric simulate}. */
public final class Simulate {
    private static final int FULL_REPORTS = 1;
    private static final int PROGRESS_EVERY = 1_000;

    private final PrintStream out;
    private final Map<String, Long> kinds = new TreeMap<>();
    private long finished;
    private long failures;
    private long simulatedMillis;
    private long packets;
    private long comparisons;

    private Simulate(PrintStream out) {
        this.out = out;
    }

    public static void main(String[] arguments) {
        System.exit(run(List.of(arguments), System.out, System.err));
    }

    /** Returns the exit status: 1 if a network fails, 2 for a bad command line. */
    static int run(List<String> arguments, PrintStream out, PrintStream err) {
        long firstSeed = 1;
        long count = -1;
        boolean seeded = false;
        boolean trace = false;
        try {
            for (Deque<String> left = new ArrayDeque<>(arguments); !left.isEmpty(); ) {
                String option = left.remove();
                switch (option) {
                    case "--networks" -> count = number(option, left, 1);
                    case "--seed" -> {
                        firstSeed = number(option, left, 0);
                        seeded = true;
                    }
                    case "--trace" -> trace = true;
                    default -> throw new IllegalArgumentException("'" + option + "' is not an option");
                }
            }
            if (trace && (!seeded || count > 1)) {
                throw new IllegalArgumentException("--trace follows one network: give it --seed and no --networks");
            }
        } catch (IllegalArgumentException wrong) {
            err.println("simulate: " + wrong.getMessage() + ". See deploy/pimfabric simulate --help");
            return 2;
        }
        return new Simulate(out).runAll(firstSeed, count > 0 ? count : seeded ? 1 : 1_000, trace);
    }

    private static long number(String option, Deque<String> left, long least) {
        String text = left.poll();
        if (text == null || !text.matches("[0-9]{1,18}") || Long.parseLong(text) < least) {
            throw new IllegalArgumentException(option + " takes a whole number of at least " + least
                    + (text == null ? "" : ", not '" + text + "'"));
        }
        return Long.parseLong(text);
    }

    private int runAll(long firstSeed, long count, boolean trace) {
        LongStream.range(firstSeed, firstSeed + count)
                .parallel()
                .forEach(seed ->
                        tally((trace ? new Trial(seed).tracedTo(out::println) : new Trial(seed)).run(), count));
        out.printf(
                Locale.ROOT,
                "%d of %d networks passed (seeds %d to %d; %s)%n"
                        + "%.1f simulated hours, %d packets, %d comparisons of a rule with the RFC%n",
                count - failures,
                count,
                firstSeed,
                firstSeed + count - 1,
                kinds.toString().replaceAll("[{}]", "").replace('=', ' ').toLowerCase(Locale.ROOT),
                simulatedMillis / 3_600_000.0,
                packets,
                comparisons);
        return failures == 0 ? 0 : 1;
    }

    private synchronized void tally(Trial.Outcome outcome, long count) {
        kinds.merge(outcome.kind(), 1L, Long::sum);
        simulatedMillis += outcome.simulatedMillis();
        packets += outcome.packets();
        comparisons += outcome.comparisons();
        String failure = outcome.failure();
        if (failure != null) {
            out.println(
                    ++failures <= FULL_REPORTS
                            ? failure + "\n"
                            : failure.lines().findFirst().orElseThrow());
        }
        if (++finished % PROGRESS_EVERY == 0 && finished < count) {
            out.println(finished + " of " + count + " run, " + failures + " failed");
        }
    }
}
