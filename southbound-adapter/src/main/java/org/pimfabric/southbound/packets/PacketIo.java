package org.pimfabric.southbound.packets;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.Southbound;
import org.pimfabric.southbound.pipeline.Cookies;
import org.pimfabric.southbound.reconcile.ReconcilerServices;

/** Queues packets for the router, so that no kind and no interface can starve another, and sends the router's. */
public final class PacketIo {
    /** For each kind: some seconds of work for the router, and at most 30 MB of ordinary frames. */
    static final int QUEUE_CAPACITY = 20_000;

    private final ReconcilerServices services;
    private final Southbound.Listener listener;
    private final FairQueue<Runnable> hellos = new FairQueue<>(QUEUE_CAPACITY);
    private final FairQueue<Runnable> control = new FairQueue<>(QUEUE_CAPACITY);
    private final FairQueue<Runnable> bulk = new FairQueue<>(QUEUE_CAPACITY);
    private final Inbox<Runnable> inbox;

    public PacketIo(ReconcilerServices services, Southbound.Listener listener) {
        this.services = services;
        this.listener = listener;
        inbox = new Inbox<>(services.loop, List.of(hellos, control, bulk), Runnable::run);
    }

    /** Any thread may call this. */
    public void accept(PacketIn packet) {
        Arrival arrival = packet.arrival;
        // Another app's rule can have forwarded no stream of ours.
        Budget budget =
                Cookies.isOf(services.onos.appId(), packet.cookie) ? Cookies.puntOf(packet.cookie) : Budget.MISS;
        if (arrival.stream() == null) {
            enqueue(arrival, Punt.MISSED, DataPlaneCounters.Count.PUNTED_CONTROL);
        } else if (budget == Budget.COPY) {
            enqueue(arrival, Punt.COPIED, DataPlaneCounters.Count.PUNTED_COPIED);
        } else if (packet.cookie == PacketIn.NO_COOKIE || packet.cookie == 0) {
            enqueue(arrival, null, DataPlaneCounters.Count.PUNTS_WITHOUT_COOKIE);
        } else if (budget == Budget.MISS) {
            enqueue(arrival, Punt.MISSED, DataPlaneCounters.Count.PUNTED_MISSED);
        }
        // What remains comes from a stream's own rule, as its TTL runs out.
    }

    private void enqueue(Arrival arrival, @Nullable Punt punt, DataPlaneCounters.Count count) {
        services.counters.add(count);
        boolean isBulk = arrival.kind() == Arrival.Kind.BULK;
        FairQueue<Runnable> lane = arrival.kind() == Arrival.Kind.HELLO ? hellos : control;
        if (!inbox.offer(isBulk ? bulk : lane, arrival.interfaceName(), () -> listener.received(arrival, punt))) {
            services.counters.queueFull(arrival.kind());
        }
    }

    public void send(Edge edge, byte[] frame) {
        services.counters.add(DataPlaneCounters.Count.PACKETS_SENT);
        services.onos
                .packets()
                .emit(new DefaultOutboundPacket(
                        DeviceId.deviceId(edge.port().device()),
                        DefaultTrafficTreatment.builder()
                                .setOutput(PortNumber.portNumber(edge.port().number()))
                                .build(),
                        ByteBuffer.wrap(Edges.onWire(edge, frame))));
    }
}
