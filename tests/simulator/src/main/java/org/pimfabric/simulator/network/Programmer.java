package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Switches;

/** Stands in for ONOS and the reconciler: it brings flows to the switches, late and not without faults. */
final class Programmer implements Switches {
    /** How long it may take to get over a refusal, a lost answer or an empty switch. */
    private static final long LONGEST_REPAIR = 5_000;

    private final Network network;
    private final ModelSwitches switches;
    private final long longestWrite;
    private final BiConsumer<Long, Runnable> later;
    private final Map<Flow.Key, Flow> wanted = new LinkedHashMap<>();
    private int writesUnderWay;
    private int repairsUnderWay;

    /** With a {@code longestWrite} of zero, a write that meets no fault is in effect when it returns. */
    Programmer(Network network, ModelSwitches switches, long longestWrite, BiConsumer<Long, Runnable> later) {
        this.network = network;
        this.switches = switches;
        this.longestWrite = longestWrite;
        this.later = later;
    }

    @Override
    public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable done) {
        List<Flow.Key> keys = new ArrayList<>(remove);
        remove.forEach(wanted::remove);
        for (Flow flow : install) {
            wanted.put(flow.key(), flow);
            keys.add(flow.key());
        }
        for (Flow.Key key : keys) {
            if (meetsAFault()) {
                repair(key);
            } else {
                after(network.random().nextLong(longestWrite + 1), () -> apply(key));
            }
        }
        after(meetsAFault() ? LONGEST_REPAIR : longestWrite, done);
    }

    @Override
    public void whenConfirmed(Flow.Key key, Runnable then) {
        after(
                switches.agrees(key, wanted.get(key)) ? 0 : 10,
                switches.agrees(key, wanted.get(key)) ? then : () -> whenConfirmed(key, then));
    }

    @Override
    public void settle(Runnable done) {
        after(longestWrite, done);
    }

    @Override
    public FlowStatus status(Flow flow) {
        return switches.holds(flow) ? FlowStatus.INSTALLED : FlowStatus.PENDING;
    }

    /** Empties a switch, and gives it its flows again in any order. */
    void rewrite(String device) {
        for (Flow.Key key : wanted.keySet()) {
            if (key.device().equals(device)) {
                switches.remove(key);
                repair(key);
            }
        }
    }

    boolean isIdle() {
        return writesUnderWay == 0 && !isFaulty();
    }

    /** Returns whether a switch is out of step with what the planner has been told. */
    boolean isFaulty() {
        return repairsUnderWay > 0;
    }

    private boolean meetsAFault() {
        return network.weather().upsetsASwitch(network.random());
    }

    private void repair(Flow.Key key) {
        repairsUnderWay++;
        later.accept(network.random().nextLong(LONGEST_REPAIR), () -> {
            repairsUnderWay--;
            apply(key);
        });
    }

    private void apply(Flow.Key key) {
        Flow flow = wanted.get(key);
        if (flow == null) {
            switches.remove(key);
        } else {
            switches.install(flow);
        }
    }

    private void after(long delay, Runnable action) {
        if (delay == 0) {
            action.run();
            return;
        }
        writesUnderWay++;
        later.accept(delay, () -> {
            writesUnderWay--;
            action.run();
        });
    }
}
