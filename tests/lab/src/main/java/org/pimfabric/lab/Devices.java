package org.pimfabric.lab;

import java.util.concurrent.atomic.AtomicInteger;
import org.pimfabric.lab.os.Command;

/** The network devices of one scenario. They form a device group, which the kernel deletes in one step. */
final class Devices implements AutoCloseable {
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private final int group = NUMBERS.incrementAndGet();
    private boolean any;

    /** The two ends of a veth pair. */
    record Cable(String near, String far) {}

    /** A unicast MAC address that nothing else in the lab has. */
    static String newMac() {
        int number = NUMBERS.incrementAndGet();
        return "02:00:00:00:%02x:%02x".formatted(number >> 8, number & 0xff);
    }

    String bridge() {
        String name = newName("lan");
        add(name, "type bridge mcast_snooping 0 forward_delay 0");
        return name;
    }

    Cable cable() {
        Cable cable = new Cable(newName("veth"), newName("veth"));
        add(cable.near(), "type veth peer name " + cable.far());
        Command.line("ip link set " + cable.far() + " up");
        return cable;
    }

    /** Returns the free end of a new cable into the LAN. */
    String cableInto(Lan lan) {
        Cable cable = cable();
        Command.line("ip link set " + cable.near() + " master " + lan.bridge());
        return cable.far();
    }

    private void add(String name, String kind) {
        Command.line("ip link add " + name + " group " + group + " up " + kind);
        any = true;
    }

    static String newName(String prefix) {
        return prefix + NUMBERS.incrementAndGet();
    }

    @Override
    public void close() {
        if (any) {
            Command.line("ip link delete group " + group);
        }
    }
}
