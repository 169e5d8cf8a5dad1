package org.pimfabric.simulator.network;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.pimfabric.southbound.Loop;

/** A controller's event loop on virtual time. While it is paused, the tasks that fall due wait in their order. */
final class VirtualLoop implements Loop {
    private final Scheduler scheduler;
    private final Runnable afterEachTask;
    private final Deque<Runnable> overdue = new ArrayDeque<>();
    private boolean paused;
    private boolean stopped;

    VirtualLoop(Scheduler scheduler, Runnable afterEachTask) {
        this.scheduler = scheduler;
        this.afterEachTask = afterEachTask;
    }

    @Override
    public void execute(Runnable task) {
        schedule(0, task);
    }

    @Override
    public void schedule(long delayMillis, Runnable task) {
        scheduler.after(delayMillis, () -> run(task));
    }

    /** The model of ONOS has no reason to throw, so an exception ends the trial. */
    @Override
    public <T> void offload(Callable<T> work, Consumer<Optional<T>> then) {
        execute(() -> {
            T result = call(work);
            execute(() -> then.accept(Optional.of(result)));
        });
    }

    private static <T> T call(Callable<T> work) {
        try {
            return work.call();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }

    /** Runs a task at once, or as soon as the pause is over. */
    void run(Runnable task) {
        if (paused) {
            overdue.add(task);
        } else if (!stopped) {
            task.run();
            afterEachTask.run();
        }
    }

    /** Runs something outside the controller, such as in a switch. A pause does not delay it, but a stop ends it. */
    void outside(long delayMillis, Runnable action) {
        scheduler.after(delayMillis, () -> {
            if (!stopped) {
                action.run();
            }
        });
    }

    boolean isPaused() {
        return paused;
    }

    void pause() {
        paused = true;
    }

    /** Runs {@code first}, and then what has fallen due. */
    void resume(Runnable first) {
        paused = false;
        run(first);
        while (!overdue.isEmpty()) {
            run(overdue.remove());
        }
    }

    void stop() {
        stopped = true;
        paused = false;
    }
}
