package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.southbound.pipeline.Pipeline;

/**
 * One place in a switch: the flow that is wanted there, and the rules that are there.
 *
 * <p>A rule is never overwritten with other actions. If a poll taken just before the change were judged just after it,
 * ONOS would find the wrong actions, delete the rule and add it again, and the receivers that stay would lose packets.
 * So the new rule goes in at the next priority, and then the old one goes out.
 */
final class DesiredFlow {
    /** How many priorities the rules of one leader take in turn. */
    static final int LEVELS = 16;

    /** A flow has one change under way at most, because ONOS would reorder two. */
    enum State {
        /** The switch has confirmed what is wanted. */
        IN_PLACE,
        /** It waits for its turn, or for the switch to be reachable. */
        QUEUED,
        /** Its next rule waits for a group, a meter or a filter. */
        AWAITING_PREREQUISITE,
        /** A change has been sent, and not yet answered. */
        SENT,
        /** Its last change failed, and is to be tried again. */
        AWAITING_RETRY
    }

    final Flow.Key key;

    @Nullable
    Flow wanted;

    /** The rule that the switch has confirmed. */
    @Nullable
    InstalledFlow active;

    /** The rule that is to take its place. */
    @Nullable
    InstalledFlow incoming;

    /** A rule that must be removed before anything else is done. */
    @Nullable
    InstalledFlow outgoing;

    State state = State.IN_PLACE;
    Switches.Urgency urgency = Switches.Urgency.BULK;

    /** Why a change has failed since the flow was last in place, or why its rule is not there after all. */
    @Nullable
    String refusal;

    /** The traffic through all the rules that have stood here. */
    long packets;

    long bytes;

    private int level = -1;
    private @Nullable List<Runnable> awaitingAnswer;
    private @Nullable List<Runnable> awaitingConfirmation;

    DesiredFlow(Flow.Key key) {
        this.key = key;
    }

    int nextLevel(int firstLevel) {
        level = (level + 1) % LEVELS;
        // While additions fail the levels go round, and must pass over the rule that still does the work.
        return active != null && active.level == firstLevel + level ? nextLevel(firstLevel) : firstLevel + level;
    }

    void awaitAnswer(Runnable then) {
        awaitingAnswer = with(awaitingAnswer, then);
    }

    void awaitConfirmation(Runnable then) {
        awaitingConfirmation = with(awaitingConfirmation, then);
    }

    private static List<Runnable> with(@Nullable List<Runnable> waiting, Runnable more) {
        List<Runnable> all = waiting == null ? new ArrayList<>(1) : waiting;
        all.add(more);
        return all;
    }

    void announceAnswer() {
        List<Runnable> woken = awaitingAnswer;
        awaitingAnswer = null;
        if (woken != null) {
            woken.forEach(Runnable::run);
        }
    }

    void announceConfirmation() {
        List<Runnable> woken = awaitingConfirmation;
        awaitingConfirmation = null;
        announceAnswer();
        if (woken != null) {
            woken.forEach(Runnable::run);
        }
    }

    FlowStatus statusOf(Flow flow) {
        if (active != null && flow.equals(active.flow) && !active.absent) {
            return active.seen ? FlowStatus.INSTALLED : FlowStatus.ACCEPTED;
        }
        return refusal != null ? FlowStatus.FAILED : FlowStatus.PENDING;
    }

    /** Whether the switch has confirmed what is wanted, and nothing has been seen to the contrary. */
    boolean isConfirmed() {
        return state == State.IN_PLACE && (active == null || !active.absent);
    }

    /** Marks for removal the next rule that is of no use, if none is marked yet. */
    void retireUnwanted(Pipeline pipeline) {
        InstalledFlow coming = incoming;
        if (outgoing == null && coming != null && !coming.serves(wanted, pipeline)) {
            incoming = null;
            if (coming.rule == null) {
                coming.release();
            } else {
                // ONOS keeps a refused rule, and offers it to the switch again at every poll.
                outgoing = coming;
            }
        }
        if (outgoing == null && wanted == null) {
            outgoing = active;
            active = null;
        }
    }

    /** Adds a poll of one of the rules to the totals. Counters that have gone down were reset. */
    void count(InstalledFlow polled, long polledPackets, long polledBytes) {
        boolean reset = polledPackets < polled.packets;
        packets += polledPackets - (reset ? 0 : polled.packets);
        bytes += Math.max(0, polledBytes - (reset ? 0 : polled.bytes));
        polled.packets = polledPackets;
        polled.bytes = polledBytes;
    }

    /** Forgets the rules of a switch that has been given up. */
    void reset() {
        active = null;
        incoming = null;
        outgoing = null;
        state = wanted == null ? State.IN_PLACE : State.QUEUED;
        refusal = null;
    }
}
