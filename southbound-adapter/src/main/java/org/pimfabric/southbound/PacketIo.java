package org.pimfabric.southbound;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;
import org.pimfabric.fabric.Arrival;
import org.pimfabric.fabric.Edge;
import org.pimfabric.fabric.Edges;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.router.forwarding.Punt;

/** Packets between the edges and the router. ONOS's own parsers lose fields, so only the raw bytes are read. */
final class PacketIo implements PacketProcessor {
    /** Some seconds of work for the router, and at most 30 MB of ordinary frames for each kind. */
    static final int QUEUE_CAPACITY = 20_000;

    /** ONOS keeps an app's id in the top of its cookies. */
    private static final int APP_ID_SHIFT = 48;

    /** OpenFlow's "no cookie"; some switches say 0 instead. */
    private static final long NO_COOKIE = -1;

    private final Context context;
    private final Southbound.Listener listener;
    private final Inbox<Runnable> inbox;
    private volatile Edges edges = Edges.NONE;

    PacketIo(Context context, Southbound.Listener listener) {
        this.context = context;
        this.listener = listener;
        inbox = new Inbox<>(context.loop, QUEUE_CAPACITY, Runnable::run);
    }

    void use(Edges changed) {
        edges = changed;
    }

    /** Runs on the thread that also brings the switch's barrier replies, so it must never wait. */
    @Override
    public void process(PacketContext packet) {
        Edges current = edges;
        if (current.all().isEmpty()) {
            return;
        }
        InboundPacket in = packet.inPacket();
        ByteBuffer bytes = in.unparsed().duplicate();
        // Another processor may have read the buffer.
        byte[] frame = new byte[bytes.rewind().remaining()];
        bytes.get(frame);
        Arrival arrival = current.arrival(Network.portOf(in.receivedFrom()), frame);
        if (arrival != null) {
            packet.block();
            accept(arrival, in.cookie().orElse(NO_COOKIE));
        } else if (Edges.isRoutableMulticast(frame)) {
            // Reactive forwarding would flood it, in the moment before our rules are in.
            packet.block();
            context.tally.add(Tally.Count.DROPPED_NOT_ON_AN_INTERFACE);
        }
    }

    private boolean isOurs(long cookie) {
        return (short) (cookie >>> APP_ID_SHIFT) == context.onos.appId().id();
    }

    private void accept(Arrival arrival, long cookie) {
        Budget budget = context.puntCookies.get(cookie);
        if (arrival.stream() == null) {
            enqueue(arrival, Punt.MISSED, Tally.Count.PUNTED_CONTROL);
        } else if (budget == Budget.COPY) {
            enqueue(arrival, Punt.COPIED, Tally.Count.PUNTED_COPIED);
        } else if (cookie == NO_COOKIE || cookie == 0) {
            enqueue(arrival, null, Tally.Count.PUNTS_WITHOUT_COOKIE);
        } else if (budget != null || !isOurs(cookie)) {
            enqueue(arrival, Punt.MISSED, Tally.Count.PUNTED_MISSED);
        }
        // What remains comes from a stream's own rule: a switch may be set to report each TTL that runs out.
    }

    private void enqueue(Arrival arrival, @Nullable Punt punt, Tally.Count count) {
        context.tally.add(count);
        if (!inbox.offer(() -> listener.received(arrival, punt), arrival.kind() != Arrival.Kind.BULK)) {
            context.tally.add(
                    arrival.kind() == Arrival.Kind.BULK
                            ? Tally.Count.DROPPED_DATA_QUEUE_FULL
                            : Tally.Count.DROPPED_CONTROL_QUEUE_FULL);
        }
    }

    void send(String interfaceName, byte[] frame) {
        Edge edge = edges.named(interfaceName);
        if (edge == null) {
            return;
        }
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
