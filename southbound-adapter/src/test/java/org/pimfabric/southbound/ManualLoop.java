package org.pimfabric.southbound;

import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** An event loop on virtual time, which runs only when told to. */
public final class ManualLoop implements Loop {
    private record Task(long due, long order, Runnable work) {}

    private final PriorityQueue<Task> tasks =
            new PriorityQueue<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::order));
    private long now;
    private long submitted;

    @Override
    public void execute(Runnable task) {
        schedule(0, task);
    }

    @Override
    public void schedule(long delayMillis, Runnable task) {
        tasks.add(new Task(now + delayMillis, submitted++, task));
    }

    @Override
    public <T> void offload(Callable<T> work, Consumer<Optional<T>> then) {
        execute(() -> {
            Optional<T> result = attempt(work);
            execute(() -> then.accept(result));
        });
    }

    private static <T> Optional<T> attempt(Callable<T> work) {
        try {
            return Optional.of(work.call());
        } catch (Exception e) {
            throw new AssertionError("offloaded work failed", e);
        }
    }

    public void runFor(long millis) {
        long end = now + millis;
        while (!tasks.isEmpty() && tasks.peek().due() <= end) {
            Task task = tasks.remove();
            now = task.due();
            task.work().run();
        }
        now = end;
    }
}
