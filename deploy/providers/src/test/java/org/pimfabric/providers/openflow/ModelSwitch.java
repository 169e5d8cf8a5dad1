package org.pimfabric.providers.openflow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/** A switch and ONOS's store for it, with a poller between them, on virtual time. */
final class ModelSwitch implements PolledSwitch, StoredRules {
    private static final Duration REPLY_TIME = Duration.ofMillis(10);

    /** So many rules were read, or deleted, at one time. */
    record Step(Duration at, int rules) {}

    private record Task(Duration at, int order, Runnable work) {}

    final FlowPoller poller = new FlowPoller(this, this);
    final Set<FlowEntry> table = new HashSet<>();
    final Set<FlowEntry> store = new HashSet<>();
    final List<Step> reads = new ArrayList<>();
    final List<Step> deletions = new ArrayList<>();
    final List<FlowEntry> missing = new ArrayList<>();
    final Map<FlowEntry, List<Duration>> counted = new HashMap<>();
    int wholeReports;
    int partialReports;
    boolean keepsUnknownRules;
    boolean losesReplies;

    private final PriorityQueue<Task> tasks =
            new PriorityQueue<>(Comparator.comparing(Task::at).thenComparing(Task::order));
    private Duration now = Duration.ZERO;
    private int scheduled;

    ModelSwitch() {
        later(Duration.ZERO, this::poll);
    }

    private void poll() {
        poller.poll();
        later(PollPacer.PERIOD, this::poll);
    }

    void runFor(Duration time) {
        Duration end = now.plus(time);
        while (tasks.element().at().compareTo(end) < 0) {
            Task task = tasks.remove();
            now = task.at();
            task.work().run();
        }
        now = end;
    }

    void install(List<FlowEntry> rules) {
        store.addAll(rules);
        poller.writing(rules);
        table.addAll(rules);
    }

    void remove(List<FlowEntry> rules) {
        poller.writing(rules);
        rules.forEach(table::remove);
        rules.forEach(store::remove);
    }

    @Override
    public void later(Duration delay, Runnable task) {
        tasks.add(new Task(now.plus(delay), scheduled++, task));
    }

    @Override
    public void requestTableSizes() {
        later(Duration.ZERO, () -> poller.sized(table.size()));
    }

    @Override
    public long requestRules(long cookie, long cookieMask) {
        List<FlowEntry> found = table.stream()
                .filter(rule -> (rule.id().value() & cookieMask) == (cookie & cookieMask))
                .toList();
        reads.add(new Step(now, found.size()));
        long xid = reads.size();
        if (!losesReplies) {
            later(REPLY_TIME, () -> poller.replied(xid, found));
        }
        return xid;
    }

    @Override
    public void delete(List<FlowRule> rules) {
        deletions.add(new Step(now, rules.size()));
        table.removeAll(new HashSet<>(rules));
    }

    @Override
    public Iterable<FlowEntry> all() {
        return List.copyOf(store);
    }

    @Override
    public void reportAll(List<FlowEntry> found) {
        wholeReports++;
        judge(found);
    }

    @Override
    public void reportSome(List<FlowEntry> found) {
        partialReports++;
        judge(found);
    }

    private void judge(List<FlowEntry> found) {
        count(found).stream().filter(rule -> !keepsUnknownRules).forEach(poller::extraneous);
    }

    @Override
    public List<FlowEntry> count(List<FlowEntry> found) {
        found.stream()
                .filter(store::contains)
                .forEach(rule -> counted.computeIfAbsent(rule, first -> new ArrayList<>())
                        .add(now));
        return found.stream().filter(rule -> !store.contains(rule)).toList();
    }

    @Override
    public void reportMissing(FlowEntry stored) {
        missing.add(stored);
        install(List.of(stored));
    }
}
