package org.pimfabric.router.traffic;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.core.Timer;

/**
 * The TTL of a stream. OpenFlow cannot match on it, so a threshold is applied to the stream as a whole, by the highest
 * TTL in a sample of its packets. While a threshold is in force, the sample is taken again and again.
 */
final class TtlWatch {
    /** A sample ends with a packet that passes every threshold, with this many that do not, or after a time. */
    private static final int SAMPLE_SIZE = 16;

    private static final long SAMPLE_TIME = 2_000;
    private static final long PAUSE_WHILE_HELD_BACK = 3_000;
    private static final long PAUSE_WHILE_PASSING = 10_000;

    private final Forwarder forwarder;
    private final Traffic.Owner owner;
    private @Nullable Timer pause;
    private boolean hasTurn;
    private int threshold;
    private int highest;
    private int sampled;
    private int highestSampled;
    private long sampleBegan;

    TtlWatch(Forwarder forwarder, Traffic.Owner owner) {
        this.forwarder = forwarder;
        this.owner = owner;
    }

    int highest() {
        return highest;
    }

    void seen(int ttl) {
        highest = Math.max(highest, ttl);
        if (pause != null) {
            return;
        }
        if (sampled++ == 0) {
            sampleBegan = now();
        }
        highestSampled = Math.max(highestSampled, ttl);
        if (threshold > 0) {
            endSampleIfComplete();
        }
    }

    /** Takes the highest threshold among the stream's ways out, or zero. */
    void setThreshold(int changed) {
        boolean isNew = threshold == 0 && changed > 0;
        threshold = changed;
        if (changed == 0) {
            stop();
        } else if (isNew && sampled > 0) {
            endSampleIfComplete();
        }
    }

    boolean wantsPackets() {
        return threshold > 0 && pause == null;
    }

    void stop() {
        if (pause != null) {
            pause.cancel();
            pause = null;
        }
    }

    private void endSampleIfComplete() {
        boolean passes = highestSampled > threshold;
        if (passes || sampled >= SAMPLE_SIZE || now() - sampleBegan >= SAMPLE_TIME) {
            highest = highestSampled;
            sampled = 0;
            highestSampled = 0;
            hasTurn = false;
            pauseFor(passes ? PAUSE_WHILE_PASSING : PAUSE_WHILE_HELD_BACK);
        }
    }

    private void pauseFor(long time) {
        pause = forwarder.context().timers().create(this::pauseEnds);
        pause.set(time);
    }

    private void pauseEnds() {
        long wait = hasTurn ? 0 : forwarder.takeTurnToSample();
        hasTurn = true;
        if (wait > 0) {
            pauseFor(wait);
        } else {
            pause = null;
            owner.touch();
        }
    }

    private long now() {
        return forwarder.context().now();
    }
}
