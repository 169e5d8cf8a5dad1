package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.southbound.packets.Classifiers;
import org.pimfabric.southbound.pipeline.Pipeline;

/**
 * Makes one switch hold its desired flows, through any number of connections.
 *
 * <pre>
 * UNREACHABLE -> READING -> WRITING -> DRAINING -> RELOCATING -> WRITING
 * any state   -> UNREACHABLE, or READING when the switch has connected anew
 * </pre>
 */
final class SwitchReconciler {
    private static final long READ_RETRY_MILLIS = 250;

    private enum State {
        /** Nothing is sent or removed. Changes are queued, and those who wait for them are told not to. */
        UNREACHABLE,
        /** ONOS's stores are being read, so that only the difference is written. */
        READING,
        WRITING,
        /** The rules are to move to other tables or priorities, once the batches in flight have been answered. */
        DRAINING,
        RELOCATING
    }

    private final ReconcilerServices services;
    private final Map<Flow.Key, DesiredFlow> flows;
    private final DeviceId device;
    final Tables tables;
    final Auditor auditor;
    private final FlowWriter writer;
    private State state = State.UNREACHABLE;

    /** It counts the changes of state, so that what was begun in an earlier one can tell. */
    private int transitions;

    private long connection;
    private Pipeline wantedPipeline;
    private @Nullable OrderedWrites relocation;
    private boolean everRead;
    private boolean keepsLeftovers;
    private boolean leftoversSwept;

    /** Whether all that the last reading found missing has been written. */
    private boolean restored;

    /** It starts as unreachable. {@code keepLeftovers} leaves unclaimed rules alone until {@link #sweepLeftovers}. */
    SwitchReconciler(
            ReconcilerServices services,
            DeviceId device,
            Pipeline pipeline,
            Map<Flow.Key, DesiredFlow> flows,
            boolean keepLeftovers,
            Consumer<DesiredFlow> onCounted) {
        this.services = services;
        this.device = device;
        this.flows = flows;
        wantedPipeline = pipeline;
        keepsLeftovers = keepLeftovers;
        tables = new Tables(services, device, pipeline, this::metersChanged);
        auditor = new Auditor(services, device, tables, this::lost, onCounted);
        writer = new FlowWriter(services, flows, tables, auditor::latest, this::writerIsQuiet);
    }

    boolean isReachable() {
        return state != State.UNREACHABLE;
    }

    /** Whether it has nothing to do that it could do now. */
    boolean isCaughtUp() {
        return state == State.UNREACHABLE || (state == State.WRITING && writer.isCaughtUp());
    }

    /** Whether ONOS may delete the rules that its stores lack. */
    boolean isRestored() {
        return restored || state == State.UNREACHABLE;
    }

    /** {@code number} changes whenever the switch has connected anew, or has got another master. */
    void reachable(long number) {
        if (state == State.UNREACHABLE || number != connection) {
            if (number != connection) {
                writer.resendUnanswered();
            }
            connection = number;
            read();
        }
    }

    void unreachable() {
        if (state != State.UNREACHABLE) {
            enter(State.UNREACHABLE);
            flows.values().stream()
                    .filter(flow -> flow.state != DesiredFlow.State.IN_PLACE)
                    .collect(Collectors.toList())
                    .forEach(DesiredFlow::announceAnswer);
        }
    }

    /** Takes a pipeline that differs only in placement. */
    void relocateTo(Pipeline pipeline) {
        wantedPipeline = pipeline;
        if (state == State.WRITING && !pipeline.equals(tables.pipeline)) {
            write();
        }
    }

    void changed(DesiredFlow flow) {
        writer.changed(flow);
    }

    void sweepLeftovers() {
        keepsLeftovers = false;
        writerIsQuiet();
    }

    void close() {
        enter(State.UNREACHABLE);
        writer.close();
        tables.close();
    }

    private void enter(State next) {
        state = next;
        transitions++;
        if (relocation != null) {
            relocation.cancel();
            relocation = null;
        }
        if (next == State.WRITING) {
            writer.resume();
        } else {
            writer.pause();
        }
    }

    /** Returns a task that does nothing once the state has changed. */
    private Runnable inThisState(Runnable task) {
        int begunAfter = transitions;
        return () -> {
            if (transitions == begunAfter) {
                task.run();
            }
        };
    }

    private void read() {
        enter(State.READING);
        restored = false;
        Runnable retry = inThisState(this::read);
        Runnable readStores = inThisState(() -> readStores(
                found -> {
                    if (!everRead) {
                        everRead = true;
                        tables.offer(found.inventory);
                    }
                    auditor.repair(found, false);
                    write();
                },
                () -> services.loop.schedule(READ_RETRY_MILLIS, retry)));
        services.loop.offload(
                () -> {
                    Classifiers.clear(services.onos, device);
                    return device;
                },
                cleared -> services.loop.schedule(
                        cleared.isPresent() ? 0 : READ_RETRY_MILLIS, cleared.isPresent() ? readStores : retry));
    }

    private void readStores(Consumer<Auditor.Findings> then, Runnable otherwise) {
        int begunAfter = transitions;
        auditor.read(found -> {
            if (transitions == begunAfter) {
                found.ifPresentOrElse(then, otherwise);
            }
        });
    }

    private void write() {
        if (wantedPipeline.equals(tables.pipeline)) {
            enter(State.WRITING);
            auditLater();
        } else {
            enter(State.DRAINING);
            writerIsQuiet();
        }
    }

    private void auditLater() {
        services.loop.schedule(auditor.periodMillis(), inThisState(() -> audit(this::auditLater)));
    }

    private void audit(Runnable then) {
        readStores(
                found -> {
                    auditor.repair(found, leftoversSwept);
                    then.run();
                },
                then);
    }

    private void writerIsQuiet() {
        if (state == State.DRAINING && writer.isQuiet()) {
            relocate();
        } else if (state == State.WRITING && writer.isCaughtUp()) {
            restored = true;
            if (!keepsLeftovers && !leftoversSwept) {
                leftoversSwept = true;
                removeLeftovers();
            }
        }
    }

    /** The audit that follows removes the groups and meters that they had. */
    private void removeLeftovers() {
        List<FlowRule> unclaimed = tables.leftovers.drain();
        if (!unclaimed.isEmpty()) {
            OrderedWrites.start(services, List.of(), unclaimed, rule -> {}, inThisState(() -> audit(() -> {})));
        }
    }

    /** The books change first. If the writes are cut short, the next reading finds what is missing. */
    private void relocate() {
        enter(State.RELOCATING);
        tables.pipeline = wantedPipeline;
        List<FlowRule> additions = new ArrayList<>();
        List<FlowRule> removals = new ArrayList<>();
        for (DesiredFlow flow : flows.values()) {
            InstalledFlow active = flow.active;
            if (active != null && active.flow != null) {
                FlowRule old = active.toRule();
                tables.unseen.add(flow);
                FlowRule moved = active.relocate(wantedPipeline);
                if (!moved.equals(old)) {
                    tables.rules.remove(new RuleKey(old));
                    tables.rules.put(new RuleKey(moved), flow);
                    active.confirmedAfterAudit = auditor.latest();
                    additions.add(moved);
                    removals.add(old);
                }
            }
        }
        relocation = OrderedWrites.start(services, additions, removals, auditor::missing, this::write);
    }

    private void lost(DesiredFlow flow) {
        writer.lost(flow);
    }

    private void metersChanged() {
        flows.values().stream()
                .filter(flow -> flow.wanted != null && RateLimit.of(flow.wanted) != null)
                .forEach(writer::changed);
    }
}
