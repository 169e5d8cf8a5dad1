package org.pimfabric.southbound.reconcile;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowEntry;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.southbound.pipeline.Pipeline;

/** Remembers the flows that the planner wants, and has a {@link SwitchReconciler} to each switch bring them about. */
public final class Reconciler implements Switches {
    /** Open vSwitch answers a barrier up to 20 ms before its datapath has caught up, when it is busy. */
    static final long SETTLE_MILLIS = 50;

    /** Runs a task when the last of several things is done. */
    private static final class Countdown implements Runnable {
        private final Runnable task;
        private int remaining;

        Countdown(int count, Runnable task) {
            this.task = task;
            remaining = count;
        }

        @Override
        public void run() {
            if (--remaining == 0) {
                task.run();
            }
        }
    }

    private final ReconcilerServices services;
    private final Map<String, Map<Flow.Key, DesiredFlow>> slotsByDevice = new HashMap<>();
    private final Map<String, SwitchReconciler> connections = new HashMap<>();
    private final Consumer<DesiredFlow> onCounted;
    private boolean inheriting;

    /** {@code inherit} leaves what the switches hold in place, until {@link #endInheritance}. */
    public Reconciler(ReconcilerServices services, boolean inherit, Consumer<DesiredFlow> onCounted) {
        this.services = services;
        this.onCounted = onCounted;
        inheriting = inherit;
    }

    public void endInheritance() {
        inheriting = false;
        connections.values().forEach(connection -> connection.auditor.endInheritance());
    }

    /**
     * Sets the switches that are to be programmed, and how. One that comes back, or gets another pipeline, starts from
     * nothing, whatever it holds.
     */
    public void connectTo(Map<String, Pipeline> pipelines) {
        Map.copyOf(connections).forEach((device, connection) -> {
            if (!connection.tables.pipeline.equals(pipelines.get(device))) {
                disconnect(device);
            }
        });
        pipelines.forEach((device, pipeline) -> {
            if (!connections.containsKey(device)) {
                SwitchReconciler connection = new SwitchReconciler(
                        services, DeviceId.deviceId(device), pipeline, slotsOf(device), inheriting, onCounted);
                connections.put(device, connection);
                slotsOf(device).values().forEach(connection::changed);
                connection.open();
            }
        });
    }

    public Tables tablesOf(String connectedDevice) {
        return Objects.requireNonNull(connections.get(connectedDevice)).tables;
    }

    private void disconnect(String device) {
        SwitchReconciler connection = connections.remove(device);
        if (connection != null) {
            connection.close();
        }
        List<DesiredFlow> slots = List.copyOf(slotsOf(device).values());
        slotsOf(device).values().removeIf(slot -> slot.wanted == null);
        for (DesiredFlow slot : slots) {
            slot.reset();
            slot.wake();
        }
    }

    private Map<Flow.Key, DesiredFlow> slotsOf(String device) {
        return slotsByDevice.computeIfAbsent(device, absent -> new LinkedHashMap<>());
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Runnable done) {
        Countdown countdown = new Countdown(install.size() + remove.size() + 1, done);
        install.forEach(flow -> want(flow.key(), flow, countdown));
        remove.forEach(key -> want(key, null, countdown));
        countdown.run();
    }

    private void want(Flow.Key key, @Nullable Flow flow, Runnable done) {
        Map<Flow.Key, DesiredFlow> slots = slotsOf(key.device());
        DesiredFlow slot = slots.computeIfAbsent(key, DesiredFlow::new);
        slot.wanted = flow;
        SwitchReconciler connection = connections.get(key.device());
        if (connection != null) {
            slot.await(done);
            connection.changed(slot);
            return;
        }
        if (flow == null) {
            slots.remove(key);
        }
        done.run();
    }

    @Override
    public void settle(Runnable done) {
        services.loop.schedule(SETTLE_MILLIS, done);
    }

    @Override
    public FlowStatus status(Flow flow) {
        DesiredFlow slot = slotsOf(flow.key().device()).get(flow.key());
        return slot == null ? FlowStatus.PENDING : slot.statusOf(flow);
    }

    public void polled(FlowEntry entry) {
        SwitchReconciler connection = connections.get(entry.deviceId().toString());
        if (connection != null) {
            connection.auditor.polled(entry);
        }
    }
}
