package org.pimfabric.onos.engine;

import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.pimfabric.southbound.Loop;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A loop's thread, and a few on which it waits for ONOS. A task that throws is logged, and no more. */
public final class EventLoop implements Loop {
    private static final Logger LOG = LoggerFactory.getLogger(EventLoop.class);

    /** Several may be stuck on a node of the cluster that has just gone. */
    private static final int WORKERS = 16;

    private static final long STOP_SECONDS = 15;

    /** A fault that every packet trips over must not fill the disk. */
    private static final long LOG_INTERVAL_MILLIS = 1_000;

    /** Asked before each task. */
    public interface Gate {
        /** May wait. Returns false if the task is to be dropped. */
        boolean await() throws InterruptedException;
    }

    private static final long ORIGIN = System.nanoTime();

    private final Gate gate;
    private final ScheduledThreadPoolExecutor loop;
    private final ExecutorService workers;
    private final long start = clock();
    private volatile Runnable afterBatch = () -> {};
    private volatile long quietUntil;
    private boolean batchOpen;

    public EventLoop(String name, Gate gate) {
        this.gate = gate;
        // Once stopped they take nothing more, without complaint: ONOS's callbacks go on arriving for a while.
        RejectedExecutionHandler discard = new ThreadPoolExecutor.DiscardPolicy();
        loop = new ScheduledThreadPoolExecutor(1, named(name + "-loop"), discard);
        loop.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        workers = new ThreadPoolExecutor(
                WORKERS, WORKERS, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), named(name + "-worker"), discard);
    }

    public static ThreadFactory named(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** Milliseconds on a clock that setting the system's does not move. */
    public static long clock() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - ORIGIN);
    }

    /** Milliseconds since this loop was made. */
    public long now() {
        return clock() - start;
    }

    /** Sets what runs after any task, once those that were already waiting have run too. */
    void afterEachBatch(Runnable task) {
        afterBatch = task;
    }

    @Override
    public void execute(Runnable task) {
        schedule(0, task);
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
    public void schedule(long delayMillis, Runnable task) {
        loop.schedule(() -> runInBatch(task), delayMillis, TimeUnit.MILLISECONDS);
    }

    private void runInBatch(Runnable task) {
        survive(task);
        if (!batchOpen) {
            batchOpen = true;
            loop.execute(() -> {
                batchOpen = false;
                survive(afterBatch);
            });
        }
    }

    private void survive(Runnable task) {
        try {
            if (gate.await()) {
                task.run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (RuntimeException | Error e) {
            // Errors too, because the executor would swallow them unseen.
            report(e);
        }
    }

    @Override
    public <T> void offload(Callable<T> work, Consumer<Optional<T>> then) {
        workers.execute(() -> {
            Optional<T> result = attempt(work);
            execute(() -> then.accept(result));
        });
    }

    private <T> Optional<T> attempt(Callable<T> work) {
        try {
            return gate.await() ? Optional.of(work.call()) : Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Exception | LinkageError e) {
            report(e);
        }
        return Optional.empty();
    }

    private void report(Throwable failure) {
        if (now() >= quietUntil && !loop.isShutdown()) {
            quietUntil = now() + LOG_INTERVAL_MILLIS;
            LOG.error("A task failed; the router carries on", failure);
        }
    }

    /** Lets the tasks that are due finish, drops the timers, and ends the threads. */
    public void stop() throws InterruptedException {
        loop.shutdown();
        workers.shutdown();
        try {
            if (!loop.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS)
                    || !workers.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS)) {
                LOG.warn("A task is still running after {} s, and is interrupted", STOP_SECONDS);
            }
        } finally {
            loop.shutdownNow();
            workers.shutdownNow();
        }
    }
}
