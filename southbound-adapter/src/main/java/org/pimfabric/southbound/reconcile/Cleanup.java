package org.pimfabric.southbound.reconcile;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Set;
import org.onosproject.net.DeviceId;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.Southbound;
import org.pimfabric.southbound.packets.Classifiers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Removes all that the app has put into ONOS and the switches. */
public final class Cleanup {
    private static final Logger LOG = LoggerFactory.getLogger(Cleanup.class);

    /** Writes that were under way when the loop stopped may land after a sweep. */
    private static final int SWEEPS = 3;

    private Cleanup() {}

    /** Blocks. Stop the {@link Southbound} and its loop first. */
    public static void removeEverything(Onos onos) throws InterruptedException {
        Set<DeviceId> devices = new LinkedHashSet<>(Classifiers.changed(onos));
        onos.devices().getDevices().forEach(device -> devices.add(device.id()));
        for (DeviceId device : devices) {
            try {
                letGoOf(onos, device);
            } catch (IOException | RuntimeException e) {
                LOG.warn("Could not remove the rules from {}", device, e);
            }
        }
    }

    /** Blocks. It sends nothing to a switch that has nothing of the app's. */
    public static void letGoOf(Onos onos, DeviceId device) throws InterruptedException, IOException {
        try {
            if (onos.devices().isAvailable(device)) {
                sweep(onos, device);
            }
        } finally {
            Classifiers.restore(onos, device);
        }
    }

    private static void sweep(Onos onos, DeviceId device) throws InterruptedException {
        for (int i = 0; i < SWEEPS; i++) {
            Inventory left = Inventory.read(onos, device);
            if (left.isEmpty()) {
                return;
            }
            left.removeAll();
        }
    }
}
