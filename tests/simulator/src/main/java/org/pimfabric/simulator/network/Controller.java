package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.Router;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RouterView;

/** One run of a node, from start to crash: the product's router and planner, wired to the model switches. */
final class Controller implements RouterOutput {
    private static final long LONGEST_LINK_DISCOVERY = 500;

    private final Network network;
    private final Node node;
    private final Hardware hardware;
    private final Wiring wiring;
    private final ModelSwitches switches;
    private final Programmer programmer;
    private final Planner planner;
    private final Router router;
    private final long startedAt;
    private boolean stopped;
    private long alarm = Long.MAX_VALUE;
    private long lastTraced;
    private int rewirings;
    private int rewiringsUntold;
    private int rewiringsUnprotected;
    private int dataSent;

    Controller(Network network, Node node, Hardware hardware, Wiring wiring) {
        this.network = network;
        this.node = node;
        this.hardware = hardware;
        this.wiring = wiring;
        startedAt = network.now();
        switches = new ModelSwitches(wiring);
        programmer = new Programmer(network, switches, hardware.longestWrite(), this::write);
        planner = new Planner(programmer);
        planner.configure(node.attachments().stream().map(Attachment::edge).toList(), PuntRates.DEFAULT);
        planner.topologyChanged(wiring.topology(hardware.failover()));
        router = new Router(this, new Random(network.random().nextLong()), startedAt);
        if (hardware.counterPeriod() > 0) {
            later(hardware.counterPeriod(), this::readCounters);
        }
    }

    void stop() {
        stopped = true;
    }

    RouterView view() {
        router.advanceTo(network.now());
        return router.view();
    }

    long rulesVersion() {
        return (startedAt << 32) + switches.version() + rewirings;
    }

    int streamRules() {
        int count = 0;
        for (ModelSwitches.Rule rule : switches.rules()) {
            Match match = rule.flow.key().match();
            boolean ofADetour =
                    match.etherType() == null && !rule.flow.buckets().isEmpty();
            count += match.source() != null || ofADetour ? 1 : 0;
        }
        return count;
    }

    /** The planner hears of a cable late. Meanwhile, switches that hold detours must lose nothing. */
    void rewired() {
        rewirings++;
        int unprotected = hardware.failover() && programmer.isIdle() && rewiringsUntold == 0 ? 0 : 1;
        rewiringsUntold++;
        rewiringsUnprotected += unprotected;
        step(unchanged -> {});
        later(network.random().nextLong(LONGEST_LINK_DISCOVERY), () -> {
            rewiringsUntold--;
            rewiringsUnprotected -= unprotected;
            planner.topologyChanged(wiring.topology(hardware.failover()));
            // The app waits a while first. Here the next cable may fail at once, and must find its detour.
            planner.renewBackups();
            step(unchanged -> {});
        });
    }

    void reconnected(String device) {
        programmer.rewrite(device);
    }

    /** Gives the router one event, and lets everything follow from it. */
    void step(Consumer<Router> event) {
        router.advanceTo(network.now());
        event.accept(router);
        router.flush();
        router.advanceTo(network.now());
        planner.flush();
        setAlarm();
        if (network.isTracing()) {
            traceJournal();
        }
        if (programmer.isIdle() && rewiringsUnprotected == 0) {
            network.observer().settled(node);
        }
    }

    private void setAlarm() {
        long deadline = router.nextDeadline();
        if (deadline < alarm) {
            alarm = deadline;
            later(deadline - network.now(), () -> ring(deadline));
        }
    }

    private void ring(long deadline) {
        if (alarm != deadline) {
            return;
        }
        alarm = Long.MAX_VALUE;
        if (router.nextDeadline() > deadline) {
            setAlarm();
        } else {
            step(unchanged -> {});
        }
    }

    private void write(long delay, Runnable change) {
        later(delay, () -> {
            change.run();
            if (programmer.isIdle()) {
                step(unchanged -> {});
            } else {
                planner.flush();
            }
        });
    }

    private void later(long delay, Runnable action) {
        network.scheduler().after(delay, () -> {
            if (!stopped) {
                action.run();
            }
        });
    }

    ModelSwitches.Fate follow(Attachment in, Frame frame) {
        return switches.follow(in.edge().port(), frame.inVlan(in.edge().vlan()));
    }

    void enter(Attachment in, Frame frame) {
        ModelSwitches.Fate fate = follow(in, frame);
        if (!programmer.isFaulty() && !fate.isSound()) {
            throw new Violation(node + " doubles a frame, or lets a marked one out: " + frame);
        }
        IpPacket data = frame.data();
        if (data != null) {
            for (ModelSwitches.Rule rule : fate.matched) {
                rule.packets++;
                rule.bytes += data.length();
            }
            if (!fate.exits.isEmpty()) {
                network.census().tripOf(data).takenAt.add(in);
            }
        }
        fate.exits.forEach(node::leave);
        Punt punt = fate.punt;
        if (punt != null) {
            later(hardware.puntDelay(), () -> packetIn(in, frame, punt));
        }
    }

    private void packetIn(Attachment in, Frame frame, Punt punt) {
        Edge edge = in.edge();
        Arrival arrival =
                planner.edges().arrival(edge.port(), frame.inVlan(edge.vlan()).toBytes());
        if (arrival == null) {
            throw new Violation(in + " punts a frame that its controller does not want: " + frame);
        }
        int sentBefore = dataSent;
        step(running -> {
            network.observer().receives(in, frame);
            running.receive(arrival.interfaceName(), arrival.frame(), punt);
        });
        IpPacket data = frame.data();
        if (data != null) {
            Census.Trip trip = network.census().tripOf(data);
            trip.puntedAt.add(in);
            if (dataSent > sentBefore) {
                trip.takenAt.add(in);
            }
        }
    }

    private void readCounters() {
        List<Consumer<Router>> readings = new ArrayList<>();
        for (ModelSwitches.Rule rule : switches.rules()) {
            String countedOn = rule.flow.countedOn();
            Match match = rule.flow.key().match();
            if (countedOn != null && match.source() != null && match.destination() != null) {
                SourceGroup stream =
                        SourceGroup.of(match.source(), match.destination().address());
                long packets = rule.packets;
                long bytes = rule.bytes;
                readings.add(running -> running.counted(stream, countedOn, packets, bytes));
            }
        }
        if (!readings.isEmpty()) {
            long lateness = network.random().nextLong(hardware.counterPeriod());
            later(lateness, () -> step(running -> readings.forEach(reading -> reading.accept(running))));
        }
        later(hardware.counterPeriod(), this::readCounters);
    }

    @Override
    public void send(String interfaceName, byte[] bytes) {
        Edge edge = node.named(interfaceName).edge();
        Frame frame = Frame.parse(Edges.onWire(edge, bytes));
        dataSent += frame.data() == null ? 0 : 1;
        node.leave(new ModelSwitches.At(edge.port(), frame));
    }

    @Override
    public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
        network.trace(node, () -> stream + " " + entry);
        planner.forward(stream, entry);
    }

    private void traceJournal() {
        for (EventView event : router.view().events(lastTraced)) {
            lastTraced = event.sequence();
            String route = event.group() == null
                    ? ""
                    : "(" + (event.source() == null ? "*" : event.source()) + ", " + event.group() + ") ";
            String where = event.interfaceName() == null ? "" : "on " + event.interfaceName() + " ";
            network.trace(node, () -> route + where + event.change() + ": " + event.cause());
        }
    }
}
