package org.pimfabric.fabric.rules;

/** Runs a task when the last of several things is done. */
public final class Countdown implements Runnable {
    private final Runnable task;
    private int remaining;

    public Countdown(int count, Runnable task) {
        this.task = task;
        remaining = count;
    }

    @Override
    public void run() {
        if (--remaining == 0) {
            task.run();
        }
    }
}
