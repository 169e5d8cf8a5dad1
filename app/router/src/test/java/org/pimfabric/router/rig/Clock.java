package org.pimfabric.router.rig;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;
import org.pimfabric.router.Router;

/** Virtual time in milliseconds, for the router and for the stations around it. */
public final class Clock {
    private record Task(long time, long order, Runnable action) {}

    private final PriorityQueue<Task> tasks =
            new PriorityQueue<>(Comparator.comparingLong(Task::time).thenComparingLong(Task::order));
    private final Router router;
    private long now;
    private long scheduled;
    private boolean running;

    Clock(Router router) {
        this.router = router;
    }

    public long now() {
        return now;
    }

    public void advance(long millis) {
        advanceUntil(() -> false, millis);
    }

    /** Lets time pass in which the router does not run. What the stations have sent meanwhile reaches it afterwards. */
    public void pause(long millis) {
        now += millis;
        router.resumeAt(now);
        advance(0);
    }

    /** Returns how long it took for a condition to hold, and fails if it takes longer than {@code limit}. */
    public long await(BooleanSupplier condition, long limit) {
        long start = now;
        if (!advanceUntil(condition, limit)) {
            throw new AssertionError("it did not happen within " + limit + " ms");
        }
        return now - start;
    }

    /** Runs an action now and then once a period, until the returned action is run. */
    public Runnable every(long period, Runnable action) {
        boolean[] stopped = {false};
        repeat(0, period, action, () -> stopped[0]);
        advance(0);
        return () -> stopped[0] = true;
    }

    private void repeat(long delay, long period, Runnable action, BooleanSupplier stopped) {
        after(delay, () -> {
            if (!stopped.getAsBoolean()) {
                action.run();
                repeat(period, period, action, stopped);
            }
        });
    }

    void after(long delay, Runnable action) {
        tasks.add(new Task(now + delay, scheduled++, action));
    }

    private boolean advanceUntil(BooleanSupplier condition, long millis) {
        if (running) {
            return false;
        }
        running = true;
        try {
            long end = now + millis;
            while (!condition.getAsBoolean()) {
                long nextTask = tasks.isEmpty() ? Long.MAX_VALUE : tasks.peek().time();
                long next = Math.min(nextTask, router.nextDeadline());
                now = Math.max(now, Math.min(next, end));
                router.advanceTo(now);
                if (next > end) {
                    return false;
                }
                if (nextTask <= now) {
                    tasks.remove().action().run();
                }
            }
            return true;
        } finally {
            running = false;
        }
    }
}
