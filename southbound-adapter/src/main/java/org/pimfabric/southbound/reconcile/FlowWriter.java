package org.pimfabric.southbound.reconcile;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.packets.Refusal;
import org.pimfabric.southbound.pipeline.Cookies;

/** Takes one switch's desired flows through their states: it queues their changes, sends them in batches, and retries. */
final class FlowWriter {
    /** ONOS puts a batch into a hash set, in which the rules for more than 256 groups in a row collide. */
    static final int BATCH_SIZE = 250;

    private static final int BATCHES_IN_FLIGHT = 8;

    /** The switch works through its batches in order, so a prompt change waits for these at most. */
    private static final int BULK_BATCHES_IN_FLIGHT = 3;

    private static final int REFUSALS_BEFORE_OVERWRITING = 2;
    private static final long FIRST_RETRY_MILLIS = 100;
    private static final long LAST_RETRY_MILLIS = 5_000;

    private final ReconcilerServices services;
    private final Map<Flow.Key, DesiredFlow> flows;
    private final Tables tables;
    private final IntSupplier latestAudit;
    private final Runnable onQuiet;
    private final Deque<DesiredFlow> prompt = new ArrayDeque<>();
    private final Deque<DesiredFlow> bulk = new ArrayDeque<>();
    private final Set<DesiredFlow> toRetry = new LinkedHashSet<>();
    private final Set<Batch> inFlight = new LinkedHashSet<>();
    private long retryMillis = FIRST_RETRY_MILLIS;
    private int awaitingPrerequisites;
    private boolean sendDue;
    private boolean running;
    private boolean closed;

    /** It starts paused. {@code onQuiet} runs whenever no batch is in flight any more. */
    FlowWriter(
            ReconcilerServices services,
            Map<Flow.Key, DesiredFlow> flows,
            Tables tables,
            IntSupplier latestAudit,
            Runnable onQuiet) {
        this.services = services;
        this.flows = flows;
        this.tables = tables;
        this.latestAudit = latestAudit;
        this.onQuiet = onQuiet;
        flows.values().forEach(this::enqueue);
    }

    void resume() {
        running = true;
        sendSoon();
    }

    void pause() {
        running = false;
    }

    void close() {
        closed = true;
    }

    boolean isQuiet() {
        return inFlight.isEmpty();
    }

    /** Whether every flow is in place or has failed. */
    boolean isCaughtUp() {
        return isQuiet() && prompt.isEmpty() && bulk.isEmpty() && awaitingPrerequisites == 0;
    }

    /** The connection that the batches in flight were sent on has gone, so their changes are made again. */
    void resendUnanswered() {
        for (Batch batch : inFlight) {
            batch.changes.keySet().forEach(this::enqueue);
            batch.changes.clear();
        }
        inFlight.clear();
        retryMillis = FIRST_RETRY_MILLIS;
        retry();
    }

    /** Notes that a flow may need a change. One that has a change under way is looked at when that is over. */
    void changed(DesiredFlow flow) {
        boolean overtakes = flow.state == DesiredFlow.State.QUEUED && flow.urgency == Switches.Urgency.PROMPT;
        if (overtakes || flow.state == DesiredFlow.State.IN_PLACE || flow.state == DesiredFlow.State.AWAITING_RETRY) {
            enqueue(flow);
        }
    }

    /** Writes a flow's rule again, as the switch or ONOS has been seen to lack it. */
    void lost(DesiredFlow flow) {
        services.counters.add(DataPlaneCounters.Count.REPAIRS);
        flow.incoming = flow.active;
        flow.active = null;
        Objects.requireNonNull(flow.incoming).seen = false;
        changed(flow);
    }

    private void enqueue(DesiredFlow flow) {
        flow.state = DesiredFlow.State.QUEUED;
        (flow.urgency == Switches.Urgency.PROMPT ? prompt : bulk).add(flow);
        sendSoon();
    }

    private void later(long delayMillis, Runnable task) {
        services.loop.schedule(delayMillis, () -> {
            if (!closed) {
                task.run();
            }
        });
    }

    private void sendSoon() {
        if (!sendDue && running) {
            sendDue = true;
            later(0, this::send);
        }
    }

    private void send() {
        sendDue = false;
        sendFrom(prompt, BATCHES_IN_FLIGHT);
        sendFrom(bulk, BULK_BATCHES_IN_FLIGHT);
        if (isQuiet()) {
            onQuiet.run();
        }
    }

    private void sendFrom(Deque<DesiredFlow> queue, int mostInFlight) {
        while (running && inFlight.size() < mostInFlight && !queue.isEmpty()) {
            Batch batch = new Batch();
            for (int taken = 0; taken < BATCH_SIZE && !queue.isEmpty(); taken++) {
                DesiredFlow flow = queue.remove();
                // One that has overtaken stands in both queues.
                if (flow.state == DesiredFlow.State.QUEUED) {
                    advance(flow, batch);
                }
            }
            if (!batch.send() && !queue.isEmpty()) {
                // A takeover finds every rule in place, and must not hold the loop until it has checked them all.
                sendSoon();
                return;
            }
        }
    }

    /** Puts a flow's next change into the batch, if it has one and can make it now. */
    private void advance(DesiredFlow flow, Batch batch) {
        flow.retireUnwanted(tables.pipeline);
        Flow wanted = flow.wanted;
        if (wanted != null && flow.active == null && flow.incoming == null && flow.outgoing == null) {
            adoptLeftover(flow, wanted);
        }
        if (flow.outgoing != null) {
            batch.add(flow, flow.outgoing.toRule());
        } else if (wanted == null || (flow.active != null && flow.active.serves(wanted, tables.pipeline))) {
            flow.state = DesiredFlow.State.IN_PLACE;
            flow.urgency = Switches.Urgency.BULK;
            if (wanted == null) {
                flows.remove(flow.key, flow);
                tables.unseen.remove(flow);
            }
            if (flow.isConfirmed()) {
                tables.refusals.mark(flow, null);
                flow.announceConfirmation();
            } else {
                flow.announceAnswer();
            }
        } else {
            if (flow.incoming == null) {
                flow.incoming = new InstalledFlow(wanted, flow.nextLevel(services.firstLevel), tables, null);
            }
            install(flow, flow.incoming, batch);
        }
    }

    /** A rule that is just what is wanted is kept. Any other in its place is replaced like one of our own. */
    private void adoptLeftover(DesiredFlow flow, Flow wanted) {
        FlowEntry earlier = tables.leftovers.claim(wanted, tables.pipeline);
        if (earlier == null) {
            return;
        }
        tables.rules.put(new RuleKey(earlier), flow);
        InstalledFlow same = new InstalledFlow(wanted, Cookies.levelOf(earlier), tables, earlier);
        if (!same.wouldEqual(earlier)) {
            flow.active = new InstalledFlow(earlier, tables.pipeline);
            flow.incoming = new InstalledFlow(wanted, flow.nextLevel(services.firstLevel), tables, null);
            same.release();
            return;
        }
        same.toRule();
        if (earlier.state() == FlowEntry.FlowEntryState.ADDED) {
            same.seen = true;
            flow.active = same;
        } else {
            flow.incoming = same;
        }
    }

    private void install(DesiredFlow flow, InstalledFlow incoming, Batch batch) {
        if (incoming.mustWait(succeeded -> prerequisiteAnswered(flow, succeeded))) {
            flow.state = DesiredFlow.State.AWAITING_PREREQUISITE;
            awaitingPrerequisites++;
            return;
        }
        InstalledFlow active = flow.active;
        if (active != null && mustOverwrite(incoming, active)) {
            makeRoom(flow, incoming, active);
            advance(flow, batch);
            return;
        }
        FlowRule rule = incoming.toRule();
        if (active != null && rule.equals(active.rule)) {
            // From here on ONOS knows only the new rule. The switch carries the old one's counters over.
            incoming.packets = active.packets;
            incoming.bytes = active.bytes;
            active.release();
            flow.active = null;
        }
        incoming.absent = false;
        tables.rules.put(new RuleKey(rule), flow);
        batch.add(flow, rule);
    }

    /** A full table has no room for the two rules of a swap, yet a receiver that has left must not be served for ever. */
    private static boolean mustOverwrite(InstalledFlow incoming, InstalledFlow active) {
        boolean groupIsFine = incoming.group == null || incoming.group.isProven();
        return incoming.refusals >= REFUSALS_BEFORE_OVERWRITING && incoming.level != active.level && groupIsFine;
    }

    private void makeRoom(DesiredFlow flow, InstalledFlow incoming, InstalledFlow active) {
        Flow wanted = Objects.requireNonNull(incoming.flow);
        if (tables.pipeline
                .rule(wanted, active.level, null, null)
                .id()
                .equals(active.toRule().id())) {
            flow.outgoing = incoming;
            flow.incoming = new InstalledFlow(wanted, active.level, tables, null);
        } else {
            // The two would have different cookies, so ONOS would keep both. The old one goes first instead.
            flow.outgoing = active;
            flow.active = null;
        }
    }

    private void prerequisiteAnswered(DesiredFlow flow, boolean succeeded) {
        awaitingPrerequisites--;
        if (!closed) {
            Refusal refusal = flow.incoming == null ? null : flow.incoming.refusalIn(tables.refusals);
            goOn(flow, succeeded ? null : refusal != null ? refusal.cause() : "ONOS has not taken its group or filter");
            sendSoon();
        }
    }

    private void goOn(DesiredFlow flow, @Nullable String failure) {
        if (failure == null) {
            enqueue(flow);
            return;
        }
        services.counters.add(DataPlaneCounters.Count.FLOWS_FAILED);
        flow.state = DesiredFlow.State.AWAITING_RETRY;
        tables.refusals.mark(flow, failure);
        if (toRetry.isEmpty()) {
            later(retryMillis, this::backOffAndRetry);
        }
        toRetry.add(flow);
        flow.announceAnswer();
    }

    private void backOffAndRetry() {
        retryMillis = Math.min(2 * retryMillis, LAST_RETRY_MILLIS);
        retry();
    }

    private void retry() {
        toRetry.stream()
                .filter(flow -> flow.state == DesiredFlow.State.AWAITING_RETRY)
                .forEach(this::enqueue);
        toRetry.clear();
    }

    private void confirmed(DesiredFlow flow, FlowRule rule) {
        if (flow.outgoing != null) {
            services.counters.add(DataPlaneCounters.Count.FLOWS_REMOVED);
            tables.rules.remove(new RuleKey(rule));
            flow.outgoing.release();
            flow.outgoing = null;
        } else if (flow.incoming != null) {
            services.counters.add(DataPlaneCounters.Count.FLOWS_ADDED);
            flow.incoming.confirmedAfterAudit = latestAudit.getAsInt();
            Optional.ofNullable(flow.incoming.group).ifPresent(GroupTable.Shared::accepted);
            if (!flow.incoming.seen) {
                tables.unseen.add(flow);
            }
            flow.outgoing = flow.active;
            flow.active = flow.incoming;
            flow.incoming = null;
        }
        if (flow.refusal != null) {
            retryMillis = FIRST_RETRY_MILLIS;
        }
    }

    /** Changes that go to the switch together, followed by a barrier. */
    private final class Batch {
        /** The rule is to go if the flow has an outgoing one, and else to come. */
        final Map<DesiredFlow, FlowRule> changes = new LinkedHashMap<>();

        void add(DesiredFlow flow, FlowRule rule) {
            flow.state = DesiredFlow.State.SENT;
            tables.refusals.forget(rule);
            changes.put(flow, rule);
        }

        /** Returns false if there was nothing to send. */
        boolean send() {
            if (changes.isEmpty()) {
                return false;
            }
            FlowRuleOperations.Builder operations = FlowRuleOperations.builder();
            changes.forEach((flow, rule) -> {
                if (flow.outgoing == null) {
                    operations.add(rule);
                } else {
                    operations.remove(rule);
                }
            });
            inFlight.add(this);
            BatchAnswer.apply(services, operations, this::answered);
            return true;
        }

        /** Null, or a refusal of something that was not asked, leaves the whole batch in doubt. */
        void answered(@Nullable Set<FlowRule> refused) {
            if (closed || !inFlight.remove(this)) {
                return;
            }
            Set<FlowRule> named = refused != null && wasAsked(refused) ? refused : null;
            changes.forEach((flow, rule) -> goOn(flow, judge(flow, rule, named)));
            changes.clear();
            sendSoon();
            if (!running && isQuiet()) {
                onQuiet.run();
            }
        }

        /** Returns why a change has failed, or null. ONOS reports only some kinds of error, and the rest as success. */
        private @Nullable String judge(DesiredFlow flow, FlowRule rule, @Nullable Set<FlowRule> named) {
            InstalledFlow added = flow.outgoing == null ? flow.incoming : null;
            boolean refused = (named != null && !named.isEmpty() && named.contains(rule))
                    || (added != null && tables.refusals.of(rule) != null);
            if (named != null && !refused) {
                confirmed(flow, rule);
                return null;
            }
            Refusal refusal = added == null ? tables.refusals.of(rule) : added.refusalIn(tables.refusals);
            if (added != null) {
                added.failed(refused && (refusal == null || (refusal.full && !refusal.isOfGroup)));
            }
            return refusal != null ? refusal.cause() : refused ? Refusals.UNEXPLAINED : Refusals.UNANSWERED;
        }

        private boolean wasAsked(Set<FlowRule> rules) {
            return rules.isEmpty() || new HashSet<>(changes.values()).containsAll(rules);
        }
    }
}
