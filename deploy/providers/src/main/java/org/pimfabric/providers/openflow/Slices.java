package org.pimfabric.providers.openflow;

import java.time.Duration;

/**
 * Walks a large flow table in slices, and sets their size and pace. A slice is the rules whose cookies end in the same
 * bits; ONOS and the app both put a hash there.
 */
final class Slices {
    /** The cookies' endings are numbered so that those of any one slice are consecutive. */
    static final int POSITIONS = 1 << 12;

    /** A table of up to this many rules is read whole. */
    static final int SMALL_TABLE = 2_000;

    /** Open vSwitch searches its whole table for each slice, so smaller ones would cost it more and save little. */
    private static final int MOST_RULES = 1_000;

    private static final int RULES_PER_SECOND = 200;

    /** The router must have a stream's counters several times in each keepalive period. */
    private static final Duration LONGEST_SWEEP = Duration.ofSeconds(50);

    /** The positions from {@code first} on, and the share of the sweep's time that they get. */
    record Slice(int first, int width, Duration time) {
        long cookie() {
            return position(first);
        }

        long cookieMask() {
            return POSITIONS / width - 1L;
        }
    }

    private int next;
    private int width = POSITIONS;

    /** Reverses the last bits, and so is its own inverse. */
    static int position(long cookie) {
        return Integer.reverse((int) cookie) >>> (Integer.SIZE - Integer.numberOfTrailingZeros(POSITIONS));
    }

    boolean hasNext() {
        return next < POSITIONS;
    }

    /** The table may have grown since the last slice. Slices only ever narrow, so that a mask still describes each. */
    Slice next(long rules) {
        while (width > 1 && rules * width > (long) MOST_RULES * POSITIONS) {
            width /= 2;
        }
        long sweepMillis = Math.min(rules * 1000 / RULES_PER_SECOND, LONGEST_SWEEP.toMillis());
        Slice slice = new Slice(next, width, Duration.ofMillis(sweepMillis * width / POSITIONS));
        next += width;
        return slice;
    }
}
