package org.pimfabric.router.core;

import org.jspecify.annotations.Nullable;

/** A restartable one-shot timer. Delays are milliseconds. */
public final class Timer {
    private Timers timers;
    final Runnable onExpiry;
    long deadline;
    long queuedFor;
    int slot = -1;

    Timer(Timers timers, Runnable onExpiry) {
        this.timers = timers;
        this.onExpiry = onExpiry;
    }

    /** Starts or restarts the timer. With {@link Timers#NEVER} it runs and does not expire. */
    public void set(long delay) {
        timers.schedule(this, delay == Timers.NEVER ? Timers.NEVER : timers.now() + Math.max(0, delay));
    }

    /** Makes the timer expire no sooner than after {@code delay}, starting it if need be. */
    public void increaseTo(long delay) {
        if (!isRunning() || remaining() < delay) {
            set(delay);
        }
    }

    /** Makes the timer expire no later than after {@code delay}, starting it if need be. */
    public void decreaseTo(long delay) {
        if (!isRunning() || remaining() > delay) {
            set(delay);
        }
    }

    /** Has the timer count on another clock from now on, with the time that it has left. */
    public Timer countingOn(Timers clock) {
        if (clock != timers) {
            boolean wasRunning = isRunning();
            long left = remaining();
            cancel();
            timers = clock;
            if (wasRunning) {
                set(left);
            }
        }
        return this;
    }

    public void cancel() {
        if (isRunning()) {
            timers.remove(this);
        }
    }

    public boolean isRunning() {
        return slot >= 0;
    }

    /** Returns the time left, which is zero if the timer is not running. */
    public long remaining() {
        if (!isRunning()) {
            return 0;
        }
        return deadline == Timers.NEVER ? Timers.NEVER : deadline - timers.now();
    }

    /** Returns the time left for display: null if the timer is not going to expire. */
    public @Nullable Long expiresIn() {
        return isRunning() && deadline != Timers.NEVER ? remaining() : null;
    }
}
