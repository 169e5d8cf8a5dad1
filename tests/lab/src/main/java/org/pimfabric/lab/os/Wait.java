package org.pimfabric.lab.os;

import java.time.Duration;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ConditionTimeoutException;
import org.awaitility.core.ThrowingRunnable;

/** Waits for a condition. The limit only ends a scenario that has failed, so it is generous. */
public final class Wait {
    public static final Duration LIMIT = Duration.ofSeconds(Long.getLong("lab.patience", 60));

    private Wait() {}

    /** The description completes the sentence "wait until ...". */
    public static void until(String what, Callable<Boolean> condition) {
        until(what, LIMIT, condition);
    }

    public static void until(String what, Duration limit, Callable<Boolean> condition) {
        try {
            polling(limit).until(condition);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError("Waited " + limit.toSeconds() + " s in vain until " + what, e);
        }
    }

    public static void untilAsserted(ThrowingRunnable assertion) {
        polling(LIMIT).untilAsserted(assertion);
    }

    /** Often at first, since most conditions come true at once, and seldom later, since some are dear to ask. */
    private static ConditionFactory polling(Duration limit) {
        return Awaitility.await()
                .pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval((count, previous) -> Duration.ofMillis(Math.min(20L * count, 500)))
                .atMost(limit);
    }
}
