package org.pimfabric.southbound;

import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.pimfabric.fabric.Arrival;
import org.pimfabric.fabric.Edge;
import org.pimfabric.fabric.Edges;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.southbound.pipeline.Cookies;

/** Queues packets for the router, so that no kind and no interface can starve another, and sends the router's. */
final class PacketIo {
    /** For each kind: some seconds of work for the router, and at most 30 MB of ordinary frames. */
    static final int QUEUE_CAPACITY = 20_000;

    private final Context context;
    private final Southbound.Listener listener;
    private final FairQueue<Runnable> hellos = new FairQueue<>(QUEUE_CAPACITY);
    private final FairQueue<Runnable> control = new FairQueue<>(QUEUE_CAPACITY);
    private final FairQueue<Runnable> bulk = new FairQueue<>(QUEUE_CAPACITY);
    private final Inbox<Runnable> inbox;

    PacketIo(Context context, Southbound.Listener listener) {
        this.context = context;
        this.listener = listener;
        inbox = new Inbox<>(context.loop, List.of(hellos, control, bulk), Runnable::run);
    }

    /** Any thread may call this. */
    void accept(PacketIn packet) {
        Arrival arrival = packet.arrival;
        // Another app's rule can have forwarded no stream of ours.
        Budget budget = Cookies.isOf(context.onos.appId(), packet.cookie) ? Cookies.puntOf(packet.cookie) : Budget.MISS;
        if (arrival.stream() == null) {
            enqueue(arrival, Punt.MISSED, Tally.Count.PUNTED_CONTROL);
        } else if (budget == Budget.COPY) {
            enqueue(arrival, Punt.COPIED, Tally.Count.PUNTED_COPIED);
        } else if (packet.cookie == PacketIn.NO_COOKIE || packet.cookie == 0) {
            enqueue(arrival, null, Tally.Count.PUNTS_WITHOUT_COOKIE);
        } else if (budget == Budget.MISS) {
            enqueue(arrival, Punt.MISSED, Tally.Count.PUNTED_MISSED);
        }
        // What remains comes from a stream's own rule, as its TTL runs out.
    }

    private void enqueue(Arrival arrival, @Nullable Punt punt, Tally.Count count) {
        context.tally.add(count);
        boolean isBulk = arrival.kind() == Arrival.Kind.BULK;
        FairQueue<Runnable> lane = arrival.kind() == Arrival.Kind.HELLO ? hellos : control;
        if (!inbox.offer(isBulk ? bulk : lane, arrival.interfaceName(), () -> listener.received(arrival, punt))) {
            context.tally.queueFull(arrival.kind());
        }
    }

    void send(Edge edge, byte[] frame) {
        context.tally.add(Tally.Count.PACKETS_SENT);
        context.onos
                .packets()
                .emit(new DefaultOutboundPacket(
                        DeviceId.deviceId(edge.port().device()),
                        DefaultTrafficTreatment.builder()
                                .setOutput(PortNumber.portNumber(edge.port().number()))
                                .build(),
                        ByteBuffer.wrap(Edges.onWire(edge, frame))));
    }
}
