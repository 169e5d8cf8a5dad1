package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;

/**
 * One place in a switch: the flow that is wanted there, and the rules that are there.
 *
 * <p>A flow is never overwritten. If a poll taken just before the change were judged just after it, ONOS would find the
 * wrong actions, delete the rule and add it again, and the receivers that stay would lose packets. So the new rule goes
 * in at the next priority, and then the old one goes out.
 */
public final class DesiredFlow {
    /** How many priorities the rules of one run take in turn. */
    static final int LEVELS = 16;

    public final Flow.Key key;

    public @Nullable Flow wanted;

    /** The rule that the switch has confirmed. */
    @Nullable
    InstalledFlow active;

    /** The rule that is to take its place. */
    @Nullable
    InstalledFlow incoming;

    /** A rule that must be removed before anything else is done. */
    @Nullable
    InstalledFlow outgoing;

    /** Whether it is queued, in a batch or waiting for a group or meter: ONOS would reorder two changes at once. */
    boolean busy;

    boolean failed;

    /** The traffic through all the rules that have stood here. */
    public long packets;

    public long bytes;

    private int level = -1;
    private List<Runnable> waiting = List.of();

    DesiredFlow(Flow.Key key) {
        this.key = key;
    }

    int nextLevel(int firstLevel) {
        level = (level + 1) % LEVELS;
        // While additions fail the levels go round, and must pass over the rule that still does the work.
        return active != null && active.level == firstLevel + level ? nextLevel(firstLevel) : firstLevel + level;
    }

    void await(Runnable done) {
        if (waiting.isEmpty()) {
            waiting = new ArrayList<>(1);
        }
        waiting.add(done);
    }

    void wake() {
        List<Runnable> woken = waiting;
        waiting = List.of();
        woken.forEach(Runnable::run);
    }

    FlowStatus statusOf(Flow flow) {
        if (active != null && active.flow.equals(flow)) {
            return FlowStatus.INSTALLED;
        }
        return failed ? FlowStatus.FAILED : FlowStatus.PENDING;
    }

    /** Adds a poll of one of the rules to the totals. Counters that have gone down were reset. */
    void count(InstalledFlow placement, long polledPackets, long polledBytes) {
        boolean reset = polledPackets < placement.packets;
        packets += polledPackets - (reset ? 0 : placement.packets);
        bytes += Math.max(0, polledBytes - (reset ? 0 : placement.bytes));
        placement.packets = polledPackets;
        placement.bytes = polledBytes;
    }

    /** Forgets the rules of a connection that has ended. */
    void reset() {
        active = null;
        incoming = null;
        outgoing = null;
        busy = false;
        failed = false;
    }
}
