package org.pimfabric.southbound.reconcile;

import org.onosproject.net.Device;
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
        for (Device device : onos.devices().getDevices()) {
            try {
                if (onos.devices().isAvailable(device.id())) {
                    sweep(onos, device.id());
                }
                Classifiers.restore(onos.netcfg(), device.id());
            } catch (RuntimeException e) {
                LOG.warn("Could not remove the rules from {}", device.id(), e);
            }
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
