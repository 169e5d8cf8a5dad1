package org.pimfabric.router.traffic;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.core.Interface;

/**
 * The port of a LAN from which a stream's source sends. Packets on another port begin a contest, in which the router
 * sees the stream's packets on every port. One packet on the old port ends it, so a stray or a forged copy takes
 * nothing from a stream that runs.
 */
final class SourcePort {
    private static final int PACKETS_TO_MOVE = 3;

    /** Long enough for the rule that copies the old port's packets to reach its switch. */
    private static final long SILENCE_TO_MOVE = 500;

    final Interface port;
    private boolean contested;
    private boolean seenSinceRival;
    private long contestBegan;
    private int rivalPackets;
    private @Nullable Interface locatedAtContest;

    SourcePort(Interface port) {
        this.port = port;
    }

    boolean isContested() {
        return contested;
    }

    /** Returns where the MRIB had the source when the contest began. If that changes, it has answered elsewhere. */
    @Nullable
    Interface locatedAtContest() {
        return locatedAtContest;
    }

    void confirm() {
        contested = false;
        seenSinceRival = true;
    }

    /**
     * Notes packets on another port, and returns whether the source has moved there.
     *
     * @param own what was known of the stream on this port, if anything
     * @param rival the same for the other port
     */
    boolean losesTo(@Nullable Arrival own, @Nullable Arrival rival, @Nullable Interface located, long now) {
        // A rival that has lost gets another chance when a poll shows its packets, and the last showed none here.
        boolean anotherChance = rival == null || (!seenSinceRival && rival.silence() >= SILENCE_TO_MOVE);
        seenSinceRival = false;
        if (!contested && (own == null || anotherChance)) {
            contested = true;
            contestBegan = now;
            rivalPackets = 0;
            locatedAtContest = located;
        }
        long rate = own == null ? 0 : own.packetsPerSecond;
        long silence = Math.max(SILENCE_TO_MOVE, rate == 0 ? 0 : PACKETS_TO_MOVE * 1000L / rate);
        return contested && ++rivalPackets >= PACKETS_TO_MOVE && now - contestBegan >= silence;
    }
}
