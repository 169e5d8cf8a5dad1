package org.pimfabric.providers.openflow;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/**
 * One pass over a large flow table, a slice at a time. A rule that is written meanwhile is counted but never judged, since
 * the switch may have been read before the write. Only {@link #writing} may be called off the polling thread.
 */
final class Sweep {
    /** Each report costs ONOS a pass over its store, so the rules for it to judge are gathered. */
    private static final int DOUBTFUL_PER_REPORT = 8_000;

    /** After a restart every rule may have to go, and a new rule must not queue behind them all. */
    private static final int DELETES_AT_ONCE = 100;

    private static final Duration DELETE_PAUSE = Duration.ofMillis(20);

    private record Request(long xid, Slices.Slice slice) {}

    private final PolledSwitch device;
    private final StoredRules stored;
    private final long rulesAtStart;
    private final Slices slices = new Slices();

    /** The rules that were stored at the start, by position. */
    private final List<List<FlowEntry>> expected = Stream.<List<FlowEntry>>generate(ArrayList::new)
            .limit(Slices.POSITIONS)
            .toList();

    private final Set<FlowRule> written = new HashSet<>();
    private final List<FlowEntry> doubtful = new ArrayList<>();
    private final Queue<FlowRule> extraneous = new ArrayDeque<>();
    private @Nullable Request awaited;
    private boolean nextIsDue;
    private boolean deleting;
    private boolean abandoned;
    private int steps;

    Sweep(PolledSwitch device, StoredRules stored, long rules) {
        this.device = device;
        this.stored = stored;
        rulesAtStart = rules;
    }

    void start() {
        stored.all()
                .forEach(
                        rule -> expected.get(Slices.position(rule.id().value())).add(rule));
        requestNext();
    }

    /** To be called before the rules are sent to the switch. */
    synchronized void writing(Collection<? extends FlowRule> rules) {
        written.addAll(rules);
    }

    private synchronized boolean wasWritten(FlowRule rule) {
        return written.contains(rule);
    }

    private synchronized long mostRulesNow() {
        return rulesAtStart + written.size();
    }

    boolean isFinished() {
        return !slices.hasNext() && awaited == null && !deleting;
    }

    /** Grows for as long as the sweep gets on. */
    int steps() {
        return steps;
    }

    void abandon() {
        abandoned = true;
    }

    /** The next slice waits both for its time and for this one's reply. */
    private void requestNext() {
        Slices.Slice slice = slices.next(mostRulesNow());
        nextIsDue = false;
        awaited = new Request(device.requestRules(slice.cookie(), slice.cookieMask()), slice);
        device.later(slice.time(), () -> {
            nextIsDue = true;
            goOn();
        });
    }

    private void goOn() {
        if (nextIsDue && awaited == null && slices.hasNext() && !abandoned) {
            requestNext();
        }
    }

    void replied(long xid, List<FlowEntry> found) {
        Request request = awaited;
        if (request == null || request.xid() != xid) {
            return;
        }
        doubtful.addAll(stored.count(found));
        reportMissing(request.slice(), new HashSet<>(found));
        if (doubtful.size() >= DOUBTFUL_PER_REPORT || !slices.hasNext()) {
            reportDoubtful();
        }
        awaited = null;
        steps++;
        goOn();
    }

    private void reportMissing(Slices.Slice slice, Set<FlowEntry> found) {
        for (List<FlowEntry> rules : expected.subList(slice.first(), slice.first() + slice.width())) {
            rules.stream()
                    .filter(rule -> !found.contains(rule) && !wasWritten(rule))
                    .forEach(stored::reportMissing);
            rules.clear();
        }
    }

    private void reportDoubtful() {
        doubtful.removeIf(this::wasWritten);
        if (!doubtful.isEmpty()) {
            stored.reportSome(List.copyOf(doubtful));
            doubtful.clear();
        }
    }

    /** Takes a rule that ONOS has judged extraneous. */
    void deleteSoon(FlowRule rule) {
        extraneous.add(rule);
        if (!deleting) {
            deleting = true;
            device.later(DELETE_PAUSE, this::deleteSome);
        }
    }

    private void deleteSome() {
        if (abandoned) {
            return;
        }
        List<FlowRule> rules = new ArrayList<>();
        while (rules.size() < DELETES_AT_ONCE && !extraneous.isEmpty()) {
            rules.add(extraneous.remove());
        }
        // Sent under the lock, so that a write either cancels a deletion or follows it.
        synchronized (this) {
            rules.removeIf(written::contains);
            device.delete(rules);
        }
        steps++;
        deleting = !extraneous.isEmpty();
        if (deleting) {
            device.later(DELETE_PAUSE, this::deleteSome);
        }
    }
}
