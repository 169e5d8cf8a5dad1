package org.pimfabric.onos.cluster;

import java.util.function.LongSupplier;

/**
 * A leader's right to act. A node that was paused or cut off learns only later that it has been replaced, so it acts
 * only while the store has lately confirmed that it has not. Any thread may use it.
 */
final class Lease {
    /** Shorter than the 2.5 s of silence after which ONOS elects another leader. */
    static final long MILLIS = 2_000;

    private final LongSupplier clock;
    private volatile long validUntil = Long.MIN_VALUE;
    private volatile boolean ended;

    Lease(LongSupplier clock) {
        this.clock = clock;
    }

    /** Extends the lease from the moment at which the store was asked, not that at which it answered. */
    void confirmedAsOf(long askedAt) {
        extendTo(askedAt + MILLIS);
    }

    /** A node that is alone has no rival, and must not stop whenever its disk is slow. */
    void unopposed() {
        extendTo(Long.MAX_VALUE);
    }

    private synchronized void extendTo(long time) {
        validUntil = time;
        notifyAll();
    }

    synchronized void end() {
        ended = true;
        notifyAll();
    }

    boolean isValid() {
        return !ended && clock.getAsLong() < validUntil;
    }

    /** Waits while the lease has lapsed. Returns false if it has ended. */
    boolean await() throws InterruptedException {
        if (!isValid()) {
            synchronized (this) {
                while (!ended && !isValid()) {
                    wait();
                }
            }
        }
        return !ended;
    }
}
