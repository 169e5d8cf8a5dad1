package org.pimfabric.router.core;

import java.util.Arrays;

/** The router's clock and its pending timers, in a binary heap. Times are milliseconds. */
public class Timers {
    public static final long NEVER = Long.MAX_VALUE;

    private Timer[] heap = new Timer[8];
    private int size;
    private long now;

    public Timers(long now) {
        this.now = now;
    }

    public long now() {
        return now;
    }

    /** Returns a timer that is not running yet. */
    public Timer create(Runnable onExpiry) {
        return new Timer(this, onExpiry);
    }

    /** Returns when the next timer expires, or {@link #NEVER}. */
    public long nextDeadline() {
        while (size > 0 && heap[0].queuedFor < heap[0].deadline) {
            heap[0].queuedFor = heap[0].deadline;
            siftDown(heap[0]);
        }
        return size == 0 ? NEVER : heap[0].deadline;
    }

    /** Fires the next timer if it is due by {@code time}; otherwise moves the clock there and returns false. */
    public boolean fireNext(long time) {
        if (nextDeadline() > time || size == 0) {
            now = Math.max(now, time);
            return false;
        }
        Timer timer = heap[0];
        now = Math.max(now, timer.deadline);
        remove(timer);
        timer.onExpiry.run();
        return true;
    }

    /** Fires every timer that is due by {@code time}, in order. */
    public void advanceTo(long time) {
        boolean fired;
        do {
            fired = fireNext(time);
        } while (fired);
    }

    public int running() {
        int count = 0;
        for (int slot = 0; slot < size; slot++) {
            count += heap[slot].onExpiry instanceof ListeningClock ? ((Timers) heap[slot].onExpiry).running() : 1;
        }
        return count;
    }

    final boolean isEmpty() {
        return size == 0;
    }

    void schedule(Timer timer, long deadline) {
        timer.deadline = deadline;
        if (timer.slot < 0) {
            if (size == heap.length) {
                heap = Arrays.copyOf(heap, size * 2);
            }
            timer.slot = size++;
        } else if (deadline >= timer.queuedFor) {
            // Refreshes are the common case, so a postponed timer moves only when it reaches the top.
            return;
        }
        timer.queuedFor = deadline;
        siftUp(timer);
    }

    void remove(Timer timer) {
        int slot = timer.slot;
        timer.slot = -1;
        Timer last = heap[--size];
        Arrays.fill(heap, size, size + 1, null);
        if (last != timer) {
            last.slot = slot;
            siftDown(last);
            siftUp(last);
        }
    }

    private void siftUp(Timer timer) {
        int slot = timer.slot;
        while (slot > 0 && heap[(slot - 1) / 2].queuedFor > timer.queuedFor) {
            place(heap[(slot - 1) / 2], slot);
            slot = (slot - 1) / 2;
        }
        place(timer, slot);
    }

    private void siftDown(Timer timer) {
        int slot = timer.slot;
        for (int child = 2 * slot + 1; child < size; child = 2 * slot + 1) {
            if (child + 1 < size && heap[child + 1].queuedFor < heap[child].queuedFor) {
                child++;
            }
            if (heap[child].queuedFor >= timer.queuedFor) {
                break;
            }
            place(heap[child], slot);
            slot = child;
        }
        place(timer, slot);
    }

    private void place(Timer timer, int slot) {
        heap[slot] = timer;
        timer.slot = slot;
    }
}
