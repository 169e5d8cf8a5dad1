package org.pimfabric.southbound;

import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Reads something from ONOS again whenever it may have changed. Readings never overlap, and a burst costs two. */
public final class Refresher<T> {
    private static final long RETRY_MILLIS = 1_000;

    private final Loop loop;
    private final Callable<T> read;
    private final Consumer<T> use;
    private final AtomicBoolean outdated = new AtomicBoolean();
    private boolean reading;

    /** {@code read} may block; {@code use} runs on the loop. */
    public Refresher(Loop loop, Callable<T> read, Consumer<T> use) {
        this.loop = loop;
        this.read = read;
        this.use = use;
    }

    /** Any thread may call this. */
    public void refresh() {
        if (!outdated.getAndSet(true)) {
            loop.execute(this::start);
        }
    }

    private void start() {
        if (reading || !outdated.getAndSet(false)) {
            return;
        }
        reading = true;
        loop.offload(read, result -> {
            reading = false;
            start();
            result.ifPresentOrElse(use, () -> loop.schedule(RETRY_MILLIS, this::refresh));
        });
    }
}
