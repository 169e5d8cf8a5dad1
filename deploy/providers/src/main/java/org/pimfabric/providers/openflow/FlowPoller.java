package org.pimfabric.providers.openflow;

import java.util.Collection;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/**
 * Polls one switch's rules: a small table whole, as stock ONOS does, and a large one by a {@link Sweep}. The size comes from
 * the switch, since a restarted ONOS has stored nothing. Only {@link #writing} may be called off the polling thread.
 */
final class FlowPoller {
    private final PolledSwitch device;
    private final StoredRules stored;
    private final PollPacer pacer = new PollPacer();
    private volatile @Nullable Sweep sweep;
    private OptionalLong wholeTableXid = OptionalLong.empty();
    private int stepsSeen;
    private int roundsStalled;

    FlowPoller(PolledSwitch device, StoredRules stored) {
        this.device = device;
        this.stored = stored;
    }

    /** To be called once in each {@link PollPacer#PERIOD}. */
    void poll() {
        Sweep running = sweep;
        if (running != null && (running.isFinished() || hasStalled(running))) {
            running.abandon();
            sweep = null;
        }
        if (sweep == null) {
            device.requestTableSizes();
        }
    }

    /** A request or its reply is lost if the switch changes masters. */
    private boolean hasStalled(Sweep running) {
        roundsStalled = running.steps() == stepsSeen ? roundsStalled + 1 : 0;
        stepsSeen = running.steps();
        return roundsStalled > PollPacer.ROUNDS_TO_AWAIT_REPLY;
    }

    /** Takes the number of rules in all the switch's tables. */
    void sized(long rules) {
        if (sweep != null) {
            return;
        }
        if (rules > Slices.SMALL_TABLE) {
            Sweep started = new Sweep(device, stored, rules);
            wholeTableXid = OptionalLong.empty();
            stepsSeen = 0;
            roundsStalled = 0;
            sweep = started;
            started.start();
        } else if (pacer.mayPoll()) {
            wholeTableXid = OptionalLong.of(device.requestRules(0, 0));
        }
    }

    void replied(long xid, List<FlowEntry> found) {
        Sweep running = sweep;
        if (running != null) {
            running.replied(xid, found);
        } else if (wholeTableXid.equals(OptionalLong.of(xid))) {
            stored.reportAll(found);
        }
        pacer.answered();
    }

    /** To be called before the rules are sent to the switch. */
    void writing(Collection<? extends FlowRule> rules) {
        pacer.wrote(rules.size());
        Sweep running = sweep;
        if (running != null) {
            running.writing(rules);
        }
    }

    /** Takes a rule that ONOS, given a report, wants out of the switch. */
    void extraneous(FlowRule rule) {
        Sweep running = sweep;
        if (running == null) {
            pacer.wrote(1);
            device.delete(List.of(rule));
        } else {
            running.deleteSoon(rule);
        }
    }
}
