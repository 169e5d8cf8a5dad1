package org.pimfabric.southbound.packets;

import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.pimfabric.southbound.Loop;

/** Carries items from ONOS's threads to the loop without blocking them. Each lane gets a share of every turn. */
public final class Inbox<T> {
    /** How many items of one lane are handled before the next lane, and then the loop's other work, has its turn. */
    static final int SHARE = 128;

    private final Loop loop;
    private final List<FairQueue<T>> lanes;
    private final Consumer<T> handler;
    private final AtomicBoolean announced = new AtomicBoolean();

    /** The lanes are served in this order. */
    public Inbox(Loop loop, List<FairQueue<T>> lanes, Consumer<T> handler) {
        this.loop = loop;
        this.lanes = lanes;
        this.handler = handler;
    }

    /** Returns false if the lane was full. */
    public boolean offer(FairQueue<T> lane, String sender, T item) {
        boolean hadRoom = lane.offer(sender, item);
        announce();
        return hadRoom;
    }

    private void announce() {
        if (!announced.getAndSet(true)) {
            loop.execute(this::drain);
        }
    }

    private void drain() {
        try {
            lanes.forEach(this::serve);
        } finally {
            announced.set(false);
            if (!lanes.stream().allMatch(FairQueue::isEmpty)) {
                announce();
            }
        }
    }

    private void serve(FairQueue<T> lane) {
        for (int i = 0; i < SHARE; i++) {
            T item = lane.poll();
            if (item == null) {
                return;
            }
            handler.accept(item);
        }
    }
}
