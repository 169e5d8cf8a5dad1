package org.pimfabric.providers.openflow;

import java.time.Duration;

/** Holds back one switch's flow polls as stock ONOS does: during a burst of writes, and while a reply is due. */
final class PollPacer {
    static final Duration PERIOD = Duration.ofSeconds(5);
    static final int ROUNDS_TO_AWAIT_REPLY = 5;

    private static final long BURST = 50 * PERIOD.toSeconds();

    private long written;
    private int roundsToWait;

    synchronized void wrote(int messages) {
        written += messages;
    }

    synchronized void answered() {
        roundsToWait = 0;
    }

    /** To be asked once a period. */
    synchronized boolean mayPoll() {
        boolean burst = written >= BURST;
        written = 0;
        if (roundsToWait > 0) {
            roundsToWait--;
            return false;
        }
        if (!burst) {
            roundsToWait = ROUNDS_TO_AWAIT_REPLY;
        }
        return !burst;
    }
}
