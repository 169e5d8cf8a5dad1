package org.pimfabric.southbound;

import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Carries items from ONOS's threads to the loop without ever blocking them. Urgent items overtake the others. */
final class Inbox<T> {
    /** How many items are handled before the loop's other work, and the flush that follows it, get their turn. */
    private static final int TURN = 256;

    private final Loop loop;
    private final Consumer<T> handler;
    private final Queue<T> urgent;
    private final Queue<T> ordinary;
    private final AtomicBoolean announced = new AtomicBoolean();

    /** Holds up to {@code capacity} items of each kind. */
    Inbox(Loop loop, int capacity, Consumer<T> handler) {
        this.loop = loop;
        this.handler = handler;
        urgent = new LinkedBlockingQueue<>(capacity);
        ordinary = new LinkedBlockingQueue<>(capacity);
    }

    /** Returns false if there is no room. */
    boolean offer(T item, boolean isUrgent) {
        boolean taken = (isUrgent ? urgent : ordinary).offer(item);
        announce();
        return taken;
    }

    private void announce() {
        if (!announced.getAndSet(true)) {
            loop.execute(this::drain);
        }
    }

    private void drain() {
        try {
            for (int i = 0; i < TURN; i++) {
                T item = urgent.isEmpty() ? ordinary.poll() : urgent.poll();
                if (item == null) {
                    break;
                }
                handler.accept(item);
            }
        } finally {
            announced.set(false);
            if (!urgent.isEmpty() || !ordinary.isEmpty()) {
                announce();
            }
        }
    }
}
