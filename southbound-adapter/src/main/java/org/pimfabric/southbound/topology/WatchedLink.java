package org.pimfabric.southbound.topology;

import org.pimfabric.fabric.topology.Link;

/** What is believed of one direction of a cable. */
final class WatchedLink {
    /** So many probes in a row must be lost while both ends answer the controller. */
    static final int MISSES_TO_SUSPECT = 3;

    /** A link that loses many packets must not come and go with every few probes. */
    static final int HITS_TO_TRUST = 20;

    /** ONOS finds its links again within two rounds of LLDP, after a pause or a reconnection. */
    static final long UNLISTED_MILLIS = 7_000;

    /** How a probe crosses the link, which decides whose answers to the controller show that it could have arrived. */
    enum Way {
        DIRECT,
        /** On its way to an unreachable switch, which sends it back. */
        OUT_TO_ECHO,
        BACK_FROM_ECHO
    }

    final Link link;
    final WatchedSwitch from;
    final WatchedSwitch to;
    final long token;

    /** Whether ONOS lists it. */
    boolean listed;

    /** When it was last known to work, or could not be judged. */
    private long vouchedAt;

    /** Whether a port has been down since it last worked. The cable may have been moved. */
    private boolean interrupted;

    private boolean suspected;
    private boolean carriesProbes;
    private Way way = Way.DIRECT;

    /** The rounds in which it has been probed in that way without a break. */
    private long firstProbedRound;

    private long lastProbedRound = -1;
    private long heardRound;
    private long judgedRound;
    private long lastMissCountedIn = -1;
    private int misses;
    private int hits;

    WatchedLink(Link link, WatchedSwitch from, WatchedSwitch to, long token, long now) {
        this.link = link;
        this.from = from;
        this.to = to;
        this.token = token;
        vouchedAt = now;
    }

    boolean isUp() {
        return !interrupted;
    }

    boolean isSuspected() {
        return suspected;
    }

    boolean seemsToWork() {
        return !interrupted && !suspected;
    }

    long vouchedAt() {
        return vouchedAt;
    }

    void suspect() {
        suspected = true;
    }

    void probed(Way how, long round) {
        if (how != way || round != lastProbedRound + 1) {
            firstProbedRound = round;
        }
        way = how;
        lastProbedRound = round;
    }

    void heard(long round, long now) {
        carriesProbes = true;
        heardRound = Math.max(heardRound, round);
        vouchedAt = now;
    }

    /**
     * Judges the probes before a round in which the switches that send and hear them have answered the controller. So a
     * controller that is late, or cannot hear, suspects nothing. Returns whether the verdict has changed.
     */
    boolean judgeProbes(long round) {
        long witnessedRound = Math.min(
                way == Way.BACK_FROM_ECHO ? lastProbedRound : from.witnessedRound,
                way == Way.OUT_TO_ECHO ? lastProbedRound : to.witnessedRound);
        if (witnessedRound <= Math.max(judgedRound, firstProbedRound)
                || witnessedRound > lastProbedRound
                || !carriesProbes) {
            return false;
        }
        judgedRound = witnessedRound;
        boolean arrived = heardRound >= witnessedRound - 1;
        if (!arrived) {
            // A switch that was held up answers several rounds at once, before it has read their probes from its links.
            if (round == lastMissCountedIn) {
                return false;
            }
            lastMissCountedIn = round;
        }
        misses = arrived ? 0 : misses + 1;
        hits = arrived ? hits + 1 : 0;
        boolean before = suspected;
        suspected = misses >= MISSES_TO_SUSPECT || (suspected && hits < HITS_TO_TRUST);
        return suspected != before;
    }

    /** Follows the ports, and ONOS's own discovery where probes show nothing. */
    void review(long now, long round, boolean probing) {
        boolean bothReachable = from.isReachable(now) && to.isReachable(now);
        if (!from.portsUp.contains(link.from()) || !to.portsUp.contains(link.to())) {
            interrupted = true;
            heardRound = 0;
        } else if (interrupted && (heardRound > 0 || (listed && bothReachable))) {
            interrupted = false;
            suspected = false;
            misses = 0;
            heardRound = round;
        }
        carriesProbes &= probing;
        if (!interrupted && (listed || !bothReachable)) {
            vouchedAt = now;
        }
        if (!carriesProbes && bothReachable) {
            suspected = !listed && (suspected || now - vouchedAt >= UNLISTED_MILLIS);
        }
    }
}
