package org.pimfabric.fabric.bandwidth;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pimfabric.fabric.topology.Port;

/** How much each port can send, and how much of that is booked, in kilobits a second. */
public final class BandwidthBookings {
    private final Map<Port, Long> capacities = new HashMap<>();
    private final Map<Port, Long> booked = new HashMap<>();
    private final Map<Port, Long> leastRefused = new HashMap<>();

    /** Returns whether any capacity has changed. */
    public boolean setCapacities(Map<Port, Long> speeds, Map<Port, Long> configured) {
        Map<Port, Long> before = new HashMap<>(capacities);
        capacities.clear();
        capacities.putAll(speeds);
        capacities.putAll(configured);
        return !capacities.equals(before);
    }

    /** Books a rate once for each time that a port is listed. A negative rate gives it back. */
    public void book(List<Port> ports, long rate) {
        for (Port port : ports) {
            booked.merge(port, rate, (sum, more) -> sum + more == 0 ? null : sum + more);
        }
    }

    /** Returns whether a rate may be booked, and remembers a refusal. */
    public boolean admits(Port port, long rate) {
        boolean admitted = hasRoom(port, rate);
        if (!admitted) {
            leastRefused.merge(port, rate, Math::min);
        }
        return admitted;
    }

    /** Whether some port now has room for a rate that it has refused. */
    public boolean hasRoomThatWasRefused() {
        return leastRefused.entrySet().stream().anyMatch(refusal -> hasRoom(refusal.getKey(), refusal.getValue()));
    }

    /** Call it when the streams that wait have been offered the room. */
    public void forgetRefusalsWithRoom() {
        leastRefused.entrySet().removeIf(refusal -> hasRoom(refusal.getKey(), refusal.getValue()));
    }

    public boolean hasRoom(Port port, long rate) {
        return booked.getOrDefault(port, 0L) + rate <= capacityOf(port);
    }

    /** Returns the share that is booked. Ports of unknown capacity rank by what they carry, below all others. */
    double share(Port port) {
        return (double) booked.getOrDefault(port, 0L) / capacityOf(port);
    }

    public Set<Port> overbooked() {
        return booked.keySet().stream().filter(port -> !hasRoom(port, 0)).collect(Collectors.toSet());
    }

    public PortLoad load(Port port) {
        return PortLoad.of(port, capacities.get(port), booked.getOrDefault(port, 0L));
    }

    public List<PortLoad> loads() {
        Set<Port> ports = new TreeSet<>(capacities.keySet());
        ports.addAll(booked.keySet());
        return ports.stream().map(this::load).collect(Collectors.toUnmodifiableList());
    }

    private long capacityOf(Port port) {
        return capacities.getOrDefault(port, Long.MAX_VALUE);
    }
}
