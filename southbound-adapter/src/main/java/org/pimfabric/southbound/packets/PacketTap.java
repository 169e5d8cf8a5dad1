package org.pimfabric.southbound.packets;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.topology.NetworkReading;

/**
 * Picks the router's packets out of those that ONOS receives, and hides them from other apps. Every node of a cluster
 * has one, since only a switch's master hears it. ONOS's own parsers lose fields, so only the raw bytes are read. Any
 * thread may call it.
 */
public final class PacketTap {
    private final Onos onos;
    private final DataPlaneCounters counters;
    private final Consumer<SwitchReport> sink;
    private final PacketProcessor processor = this::process;
    private volatile SwitchPolicy policy = SwitchPolicy.DEFAULT;
    private volatile Edges edges = Edges.NONE;

    /** The sink must never wait: it runs on the thread that also brings the switch's barrier replies. */
    public PacketTap(Onos onos, DataPlaneCounters counters, Consumer<SwitchReport> sink) {
        this.onos = onos;
        this.counters = counters;
        this.sink = sink;
    }

    public void start() {
        // Ahead of every app that might answer or flood a packet of ours.
        onos.packets().addProcessor(processor, PacketProcessor.director(0));
    }

    public void stop() {
        onos.packets().removeProcessor(processor);
    }

    public void use(Edges changed, SwitchPolicy switches) {
        policy = switches;
        edges = changed;
    }

    /** Reads what {@link SwitchReport#toBytes} wrote on another node; null if it is of no use here. */
    public @Nullable SwitchReport decode(byte[] relayed) {
        return SwitchReport.fromBytes(relayed, edges);
    }

    void process(PacketContext packet) {
        Edges current = edges;
        if (current.all().isEmpty() || !isOurs(packet.inPacket().receivedFrom().deviceId())) {
            return;
        }
        InboundPacket in = packet.inPacket();
        ByteBuffer bytes = in.unparsed().duplicate();
        // Another processor may have read the buffer.
        byte[] frame = new byte[bytes.rewind().remaining()];
        bytes.get(frame);
        Port port = NetworkReading.portOf(in.receivedFrom());
        Probe probe = Probe.in(frame, port);
        if (probe != null) {
            packet.block();
            sink.accept(probe);
            return;
        }
        Arrival arrival = current.arrival(port, frame);
        if (arrival != null) {
            packet.block();
            sink.accept(new PacketIn(arrival, in.cookie().orElse(PacketIn.NO_COOKIE)));
        } else if (Edges.isRoutableMulticast(frame)) {
            // Reactive forwarding would flood it, in the moment before our rules are in.
            packet.block();
            counters.add(DataPlaneCounters.Count.DROPPED_NOT_ON_AN_INTERFACE);
        }
    }

    /** The packets of any other switch are left to other apps. */
    private boolean isOurs(DeviceId id) {
        if (!SwitchPolicy.isOpenFlow(id.toString()) || !policy.allows(id.toString())) {
            return false;
        }
        Device device = onos.devices().getDevice(id);
        return device == null || NetworkReading.outdatedProtocolOf(device) == null;
    }
}
