package org.pimfabric.southbound;

import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** The one thread that owns the router, the planner and the reconciler. Any thread may call these methods. */
public interface Loop {
    void execute(Runnable task);

    void schedule(long delayMillis, Runnable task);

    /** Does work that may block on another thread, then hands its result to the loop: empty if it threw. */
    <T> void offload(Callable<T> work, Consumer<Optional<T>> then);
}
