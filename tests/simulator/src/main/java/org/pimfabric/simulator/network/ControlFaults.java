package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.pimfabric.simulator.onos.ManagedSwitch;
import org.pimfabric.simulator.onos.ModelOnos;

/** Breaks the control connections of one fabric, and pauses its controller. */
public final class ControlFaults {
    /** The app takes a switch for unreachable when it has been silent for so long. */
    private static final long LONGEST_SILENCE = 2_000;

    /** A switch gives up a connection on which its echo requests have gone unanswered for so long. */
    private static final long SWITCH_PATIENCE = 10_000;

    private static final long LONGEST_RECONNECTION = 1_000;

    private final Network network;
    private final Node node;
    private final Controller controller;
    private final VirtualLoop loop;
    private final ModelOnos onos;
    private int underWay;

    ControlFaults(Network network, Node node, Controller controller, VirtualLoop loop, ModelOnos onos) {
        this.network = network;
        this.node = node;
        this.controller = controller;
        this.loop = loop;
        this.onos = onos;
    }

    public boolean areOver() {
        return underWay == 0 && !loop.isPaused();
    }

    public void begin(Outage outage) {
        List<String> devices = new ArrayList<>(node.wiring().switches());
        Collections.shuffle(devices, network.random());
        devices.stream()
                .limit(outage.switches())
                .forEach(device -> disconnect(device, outage.millis(), outage.damage()));
    }

    /** Stops the controller for a time, unless it is stopped already. The switches outwait only a short pause. */
    public void pause(long millis) {
        if (loop.isPaused()) {
            return;
        }
        network.trace(node, () -> "pauses for " + millis + " ms");
        controller.pause();
        loop.outside(millis, controller::resume);
        if (millis > SWITCH_PATIENCE) {
            for (String device : node.wiring().switches()) {
                long away = millis - SWITCH_PATIENCE + network.random().nextLong(LONGEST_RECONNECTION);
                loop.outside(SWITCH_PATIENCE, () -> disconnect(device, away, Outage.Damage.NONE));
            }
        }
    }

    private void disconnect(String device, long millis, Outage.Damage damage) {
        network.trace(node, () -> "loses " + device + " for " + millis + " ms, with damage " + damage);
        ManagedSwitch lost = onos.named(device);
        underWay++;
        lost.disconnect();
        loop.schedule(network.random().nextLong(LONGEST_SILENCE), () -> controller.connectionChanged(device));
        loop.outside(millis, () -> {
            network.trace(node, () -> "is called by " + device);
            switch (damage) {
                case EMPTIED -> lost.tables().loseEverything();
                case WRONG_BUCKETS -> lost.tables().loseABucket(network.random());
                case NONE -> {}
            }
            underWay--;
            lost.reconnect();
            loop.run(() -> controller.connectionChanged(device));
        });
    }
}
