package org.pimfabric.router.core;

/** The 16-bit holdtimes of PIM messages, which are seconds. */
public final class Holdtime {
    private static final int FOREVER = 0xffff;

    private Holdtime() {}

    /** Returns milliseconds, or {@link Timers#NEVER}. */
    public static long toMillis(int seconds) {
        return seconds == FOREVER ? Timers.NEVER : seconds * 1000L;
    }

    /** Rounds up, and never says "forever" by accident. */
    public static int ofMillis(long millis) {
        return (int) Math.min(FOREVER - 1, (millis + 999) / 1000);
    }

    /** RFC 7761 4.11: state that is refreshed periodically is held for three and a half periods. */
    public static int forPeriod(long millis) {
        return ofMillis(millis * 7 / 2);
    }
}
