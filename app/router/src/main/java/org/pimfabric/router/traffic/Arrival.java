package org.pimfabric.router.traffic;

import java.util.function.Consumer;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Timer;

/** What is known of one stream's packets on one interface. */
final class Arrival {
    final Interface on;
    final Timer timer;
    private long lastSeen;
    boolean probing;

    /** Whether a rule drops these packets, which the interface is charged for. */
    boolean unwanted;

    long packets;
    long packetsPerSecond;
    long bitsPerSecond;
    private long bytes;
    private long countedAt;
    private boolean countedSinceSeen;
    private long slowSince = -1;

    Arrival(Interface on, Consumer<Arrival> onSilence) {
        this.on = on;
        this.timer = on.clock().create(() -> onSilence.accept(this));
        this.countedAt = -1;
    }

    /** Returns for how long the router has listened in vain. */
    long silence() {
        return on.clock().now() - lastSeen;
    }

    void seen() {
        lastSeen = on.clock().now();
        probing = false;
        countedSinceSeen = false;
    }

    /** Takes a rule's cumulative counters, and returns whether they show new packets. */
    boolean count(long now, long totalPackets, long totalBytes) {
        // ONOS reports zero for a rule that it has just rewritten, whatever the switch holds.
        if (totalPackets == 0 && packets > 0) {
            return false;
        }
        boolean grew = totalPackets != packets;
        if (countedAt >= 0 && now > countedAt && totalPackets >= packets) {
            packetsPerSecond = (totalPackets - packets) * 1000 / (now - countedAt);
            bitsPerSecond = Math.max(0, totalBytes - bytes) * 8000 / (now - countedAt);
        }
        packets = totalPackets;
        bytes = totalBytes;
        countedAt = now;
        countedSinceSeen = true;
        return grew;
    }

    /** Returns whether counters bear the silence out; they may simply not have come. */
    boolean silenceIsCounted(long now, long within) {
        return countedSinceSeen && now - countedAt <= within;
    }

    long timeSlowerThan(long kilobitsPerSecond, long now) {
        if (bitsPerSecond / 1000 >= kilobitsPerSecond) {
            slowSince = -1;
        } else if (slowSince < 0) {
            slowSince = now;
        }
        return slowSince < 0 ? 0 : now - slowSince;
    }
}
