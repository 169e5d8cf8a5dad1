package org.pimfabric.southbound.packets;

import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.PortNumber;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.ProbeRules;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.Loop;
import org.pimfabric.southbound.pipeline.Cookies;
import org.pimfabric.southbound.topology.FabricWatch;

/** Queues packets for the router, so that no kind and no interface can starve another, and sends the router's. */
public final class PacketIo implements FabricWatch.Prober {
    /** For each kind: some seconds of work for the router, and at most 30 MB of ordinary frames. */
    static final int QUEUE_CAPACITY = 20_000;

    private final ApplicationId app;
    private final SwitchMaster master;
    private final DataPlaneCounters counters;
    private final BiConsumer<Arrival, @Nullable Punt> listener;
    private final FairQueue<Runnable> hellos = new FairQueue<>(QUEUE_CAPACITY);
    private final FairQueue<Runnable> control = new FairQueue<>(QUEUE_CAPACITY);
    private final FairQueue<Runnable> bulk = new FairQueue<>(QUEUE_CAPACITY);
    private final Inbox<Runnable> inbox;

    public PacketIo(
            ApplicationId app,
            SwitchMaster master,
            Loop loop,
            DataPlaneCounters counters,
            BiConsumer<Arrival, @Nullable Punt> listener) {
        this.app = app;
        this.master = master;
        this.counters = counters;
        this.listener = listener;
        inbox = new Inbox<>(loop, List.of(hellos, control, bulk), Runnable::run);
    }

    /** Any thread may call this. */
    public void accept(PacketIn packet) {
        Arrival arrival = packet.arrival;
        // Another app's rule can have forwarded no stream of ours.
        Budget budget = Cookies.isOf(app, packet.cookie) ? Cookies.puntOf(packet.cookie) : Budget.MISS;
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
        counters.add(count);
        boolean isBulk = arrival.kind() == Arrival.Kind.BULK;
        FairQueue<Runnable> lane = arrival.kind() == Arrival.Kind.HELLO ? hellos : control;
        if (!inbox.offer(isBulk ? bulk : lane, arrival.interfaceName(), () -> listener.accept(arrival, punt))) {
            counters.queueFull(arrival.kind());
        }
    }

    public void send(Edge edge, byte[] frame) {
        counters.add(DataPlaneCounters.Count.PACKETS_SENT);
        master.emit(edge.port().device(), PortNumber.portNumber(edge.port().number()), Edges.onWire(edge, frame));
    }

    /** Sends a probe over a link. With {@code echo} the far switch sends it back, and else to the controller. */
    @Override
    public void probe(Port from, boolean echo, long token, long round) {
        Mac destination = echo ? ProbeRules.TO_SENDER : ProbeRules.TO_CONTROLLER;
        master.emit(from.device(), PortNumber.portNumber(from.number()), Probe.frame(destination, token, round));
    }

    /** Sends a probe that the switch hands straight back. */
    @Override
    public void probe(String device, long token, long round) {
        master.emit(device, PortNumber.CONTROLLER, Probe.frame(ProbeRules.TO_CONTROLLER, token, round));
    }
}
