package org.pimfabric.southbound.reconcile;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.rules.Countdown;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.southbound.packets.Refusal;
import org.pimfabric.southbound.pipeline.BucketText;
import org.pimfabric.southbound.pipeline.Pipeline;

/** Remembers the flows that the planner wants, and has a {@link SwitchReconciler} for each switch bring them about. */
public final class Reconciler implements Switches {
    /** Open vSwitch answers a barrier up to 20 ms before its datapath has caught up, when it is busy. */
    static final long SETTLE_MILLIS = 50;

    public interface CounterListener {
        /** A fresh reading of all that a stream's rules on an interface have ever matched. */
        void counted(SourceGroup stream, String interfaceName, long packets, long bytes);
    }

    private final ReconcilerServices services;
    private final CounterListener listener;
    private final Map<String, Map<Flow.Key, DesiredFlow>> flowsByDevice = new HashMap<>();
    private final Map<String, SwitchReconciler> switches = new LinkedHashMap<>();
    private boolean keepsLeftovers;

    /** {@code keepLeftovers} leaves an earlier leader's rules in place until {@link #sweepLeftovers}. */
    public Reconciler(ReconcilerServices services, boolean keepLeftovers, CounterListener listener) {
        this.services = services;
        this.listener = listener;
        keepsLeftovers = keepLeftovers;
    }

    public void sweepLeftovers() {
        keepsLeftovers = false;
        switches.values().forEach(SwitchReconciler::sweepLeftovers);
    }

    /**
     * Says that a switch can be programmed, and how.
     *
     * @param connection changes whenever the switch has connected anew, or has got another master
     */
    public void reachable(String device, Pipeline pipeline, long connection) {
        SwitchReconciler known = switches.get(device);
        if (known != null && !known.tables.pipeline.differsOnlyInPlacement(pipeline)) {
            forget(device);
        }
        SwitchReconciler current = switches.computeIfAbsent(
                device,
                first -> new SwitchReconciler(
                        services, DeviceId.deviceId(device), pipeline, flowsOf(device), keepsLeftovers, this::counted));
        current.relocateTo(pipeline);
        current.reachable(connection);
    }

    /** Says that a switch cannot be programmed for now. It is presumed to keep what it has confirmed. */
    public void unreachable(String device) {
        ifKnown(device, SwitchReconciler::unreachable);
    }

    /** Gives up every other switch. One that comes back is read like a new one. */
    public void retain(Collection<String> devices) {
        Set<String> gone = new LinkedHashSet<>(switches.keySet());
        devices.forEach(gone::remove);
        gone.forEach(this::forget);
    }

    /** Whether all that is left to write has failed, or is for unreachable switches. */
    public boolean isCaughtUp() {
        return switches.values().stream().allMatch(SwitchReconciler::isCaughtUp);
    }

    /** Whether ONOS's stores hold every rule that is needed in the reachable switches. */
    public boolean isRestored() {
        return !keepsLeftovers && switches.values().stream().allMatch(SwitchReconciler::isRestored);
    }

    /** Adds how much of a switch the app uses. Returns whether some flow there does without its meter. */
    public boolean describe(String device, SwitchView.Builder view) {
        SwitchReconciler known = switches.get(device);
        if (known == null) {
            return false;
        }
        Tables tables = known.tables;
        view.flows(tables.rules.size())
                .groups(tables.groups.size())
                .meters(tables.meters.size())
                .refusals(tables.refusals.flowsByCause());
        return tables.meters.isLacking();
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
        Countdown countdown = new Countdown(install.size() + remove.size() + 1, answered);
        install.forEach(flow -> want(flow.key(), flow, urgency, countdown));
        remove.forEach(key -> want(key, null, urgency, countdown));
        countdown.run();
    }

    private void want(Flow.Key key, @Nullable Flow wanted, Urgency urgency, Runnable answered) {
        Map<Flow.Key, DesiredFlow> flows = flowsOf(key.device());
        DesiredFlow flow = flows.computeIfAbsent(key, DesiredFlow::new);
        flow.wanted = wanted;
        if (urgency == Urgency.PROMPT) {
            flow.urgency = urgency;
        }
        SwitchReconciler reconciler = switches.get(key.device());
        if (reconciler != null) {
            reconciler.changed(flow);
        } else {
            flow.reset();
            dropIfUnwanted(flow);
        }
        if (reconciler != null && reconciler.isReachable()) {
            flow.awaitAnswer(answered);
        } else {
            answered.run();
        }
    }

    @Override
    public void whenConfirmed(Flow.Key key, Runnable then) {
        DesiredFlow flow = flowsOf(key.device()).get(key);
        if (flow == null || flow.isConfirmed()) {
            then.run();
        } else {
            flow.awaitConfirmation(then);
        }
    }

    @Override
    public void settle(Runnable done) {
        services.loop.schedule(SETTLE_MILLIS, done);
    }

    @Override
    public FlowStatus status(Flow flow) {
        DesiredFlow desired = flowsOf(flow.key().device()).get(flow.key());
        return desired == null ? FlowStatus.PENDING : desired.statusOf(flow);
    }

    @Override
    public @Nullable String refusalOf(Flow flow) {
        DesiredFlow desired = flowsOf(flow.key().device()).get(flow.key());
        return desired == null || desired.statusOf(flow) != FlowStatus.FAILED ? null : desired.refusal;
    }

    /** Takes an error that a switch has sent. On its master, that comes before ONOS's word on the batch. */
    public void refused(Refusal refusal) {
        ifKnown(refusal.device, known -> known.tables.refusals.heard(refusal));
    }

    /** Takes a rule that a poll has found, with its counters. */
    public void polled(FlowEntry entry) {
        ifKnown(entry.deviceId().toString(), known -> known.auditor.polled(entry));
    }

    /** Takes a rule that a poll has not found, although an earlier one had. */
    public void missing(FlowRule rule) {
        ifKnown(rule.deviceId().toString(), known -> known.auditor.missing(rule));
    }

    /** Takes the groups that a switch has reported, by id, each as {@link BucketText} has it. */
    public void bucketsRead(String device, Map<Integer, String> groups) {
        ifKnown(device, known -> known.tables.groups.repairBuckets(groups));
    }

    private void forget(String device) {
        Objects.requireNonNull(switches.remove(device)).close();
        List<DesiredFlow> flows = List.copyOf(flowsOf(device).values());
        flows.forEach(DesiredFlow::reset);
        flows.forEach(this::dropIfUnwanted);
        flows.forEach(DesiredFlow::announceAnswer);
    }

    private void dropIfUnwanted(DesiredFlow flow) {
        if (flow.wanted == null) {
            flowsOf(flow.key.device()).remove(flow.key, flow);
            flow.announceConfirmation();
        }
    }

    private Map<Flow.Key, DesiredFlow> flowsOf(String device) {
        return flowsByDevice.computeIfAbsent(device, absent -> new LinkedHashMap<>());
    }

    private void ifKnown(String device, Consumer<SwitchReconciler> action) {
        Optional.ofNullable(switches.get(device)).ifPresent(action);
    }

    private void counted(DesiredFlow flow) {
        Flow wanted = flow.wanted;
        String interfaceName = wanted == null ? null : wanted.countedOn();
        Address source = flow.key.match().source();
        Prefix group = flow.key.match().destination();
        if (interfaceName != null && source != null && group != null) {
            listener.counted(SourceGroup.of(source, group.address()), interfaceName, flow.packets, flow.bytes);
        }
    }
}
