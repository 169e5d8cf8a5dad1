package org.pimfabric.simulator.network;

import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.Router;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RouterView;
import org.pimfabric.simulator.onos.Conditions;
import org.pimfabric.simulator.onos.ManagedSwitch;
import org.pimfabric.simulator.onos.ModelOnos;
import org.pimfabric.simulator.onos.PollListener;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.reconcile.Reconciler;
import org.pimfabric.southbound.reconcile.ReconcilerServices;

/** One run of a node, from start to crash: the product's router, planner and reconciler, wired to a model of ONOS. */
final class Controller implements RouterOutput, PollListener {
    private static final long LONGEST_LINK_DISCOVERY = 500;

    private final Network network;
    private final Node node;
    private final VirtualLoop loop;
    private final ModelOnos onos;
    private final ModelSwitches switches;
    private final ControlFaults faults;
    private final Reconciler reconciler;
    private final WatchedWrites writes;
    private final Planner planner;
    private final Router router;
    private final Discovery discovery;
    private final long startedAt;
    private long alarm = Long.MAX_VALUE;
    private long lastTraced;
    private long settledAt;
    private long entriesChangedAt;
    private boolean routerHasRun;
    private boolean wasSettled;
    private int rewirings;
    private int rewiringsUntold;
    private int rewiringsUnprotected;
    private int dataSent;

    Controller(Network network, Node node) {
        this.network = network;
        this.node = node;
        startedAt = network.now();
        Random random = network.random();
        loop = new VirtualLoop(network.scheduler(), this::flush);
        Conditions conditions = new Conditions(
                loop,
                loop::outside,
                random,
                () -> network.weather().upsetsASwitch(random),
                node.hardware().longestWrite(),
                node.hardware().counterPeriod());
        onos = new ModelOnos(node.wiring().switches(), conditions, this);
        switches = new ModelSwitches(node.wiring(), onos);
        faults = new ControlFaults(network, node, this, loop, onos);
        reconciler = new Reconciler(
                new ReconcilerServices(onos.services(), loop, new DataPlaneCounters(), 0, random),
                false,
                (stream, on, packets, bytes) -> router().counted(stream, on, packets, bytes));
        writes = new WatchedWrites(reconciler);
        planner = new Planner(writes);
        planner.configure(node.attachments().stream().map(Attachment::edge).toList(), PuntRates.DEFAULT);
        router = new Router(this, new Random(random.nextLong()), startedAt);
        discovery = new Discovery(node, network.observer(), onos, reconciler, planner, this::router);
    }

    void connect() {
        loop.run(() -> node.wiring().switches().forEach(discovery::readConnection));
    }

    void stop() {
        loop.stop();
    }

    void pause() {
        step(unchanged -> {});
        node.attachments().forEach(network.observer()::stopsListening);
        loop.pause();
    }

    void resume() {
        network.trace(node, () -> "resumes");
        node.attachments().forEach(network.observer()::listensAgain);
        loop.resume(() -> {
            routerHasRun = true;
            router.resumeAt(network.now());
        });
    }

    ControlFaults faults() {
        return faults;
    }

    ModelSwitches switches() {
        return switches;
    }

    RouterView view() {
        if (!loop.isPaused()) {
            router.advanceTo(network.now());
        }
        return router.view();
    }

    long rulesVersion() {
        return (startedAt << 32) + switches.version() + rewirings;
    }

    long settledAt() {
        return settledAt;
    }

    long entriesChangedAt() {
        return entriesChangedAt;
    }

    /** The planner hears of a cable late. Meanwhile, switches that hold backups must lose nothing. */
    void rewired() {
        rewirings++;
        int unprotected =
                node.hardware().abilities().protects() && !loop.isPaused() && isSettled() && rewiringsUntold == 0
                        ? 0
                        : 1;
        rewiringsUntold++;
        rewiringsUnprotected += unprotected;
        step(unchanged -> {});
        loop.schedule(network.random().nextLong(LONGEST_LINK_DISCOVERY), () -> {
            rewiringsUntold--;
            rewiringsUnprotected -= unprotected;
            discovery.readLinks();
        });
    }

    void edgeChanged() {
        loop.run(discovery::readEdges);
    }

    /** Must be called on the loop. */
    void connectionChanged(String device) {
        discovery.readConnection(device);
    }

    /** Gives the router one event, and lets everything follow from it. */
    void step(Consumer<Router> event) {
        loop.run(() -> event.accept(router()));
    }

    private Router router() {
        routerHasRun = true;
        router.advanceTo(network.now());
        return router;
    }

    /** Follows each task. Most are polls and audits that change nothing, and those are not shown to the observer. */
    private void flush() {
        if (!routerHasRun) {
            planner.flush();
            if (discovery.awaitsPunts()) {
                discovery.readEdges();
            }
            boolean hasJustSettled = !wasSettled && isSettled();
            wasSettled &= writes.areConfirmed();
            if (!hasJustSettled && !routerHasRun) {
                return;
            }
        }
        router().flush();
        router.advanceTo(network.now());
        routerHasRun = false;
        planner.flush();
        setAlarm();
        if (network.isTracing()) {
            traceJournal();
        }
        wasSettled = isSettled();
        if (wasSettled) {
            settledAt = network.now();
            network.observer().settled(node);
        }
    }

    private boolean isSettled() {
        return writes.areConfirmed()
                && rewiringsUnprotected == 0
                && planner.isIdle()
                && reconciler.isCaughtUp()
                && discovery.seesEverything()
                && onos.switches().stream().allMatch(ManagedSwitch::isInStep);
    }

    private void setAlarm() {
        long deadline = router.nextDeadline();
        if (deadline < alarm) {
            alarm = deadline;
            loop.schedule(deadline - network.now(), () -> ring(deadline));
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
            router();
        }
    }

    ModelSwitches.Fate follow(Attachment in, Frame frame) {
        return switches.follow(in.edge().port(), frame.inVlan(in.edge().vlan()));
    }

    void enter(Attachment in, Frame frame) {
        ModelSwitches.Fate fate = follow(in, frame);
        if (!fate.isSound()) {
            throw new Violation(node + " doubles a frame, or lets a marked one out: " + frame);
        }
        IpPacket data = frame.data();
        if (data != null) {
            fate.matched.forEach(rule -> rule.count(data.length()));
            if (!fate.exits.isEmpty()) {
                network.census().tripOf(data).takenAt.add(in);
            }
        }
        fate.exits.forEach(node::leave);
        ModelSwitches.PacketIn punted = fate.packetIn;
        if (punted != null && isConnected(in.edge())) {
            loop.schedule(node.hardware().puntDelay(), () -> packetIn(in, punted.frame(), punted.punt()));
        }
    }

    private boolean isConnected(Edge edge) {
        return onos.named(edge.port().device()).connection().isOpen();
    }

    private void packetIn(Attachment in, Frame frame, Punt punt) {
        Arrival arrival = planner.edges().arrival(in.edge().port(), frame.toBytes());
        if (arrival == null) {
            throw new Violation(in + " punts a frame that its controller does not want: " + frame);
        }
        int sentBefore = dataSent;
        Router running = router();
        network.observer().receives(in, frame);
        running.receive(arrival.interfaceName(), arrival.frame(), punt);
        running.flush();
        IpPacket data = frame.data();
        if (data != null) {
            Census.Trip trip = network.census().tripOf(data);
            trip.puntedAt.add(in);
            if (dataSent > sentBefore) {
                trip.takenAt.add(in);
            }
        }
    }

    @Override
    public void polled(FlowEntry entry) {
        reconciler.polled(entry);
    }

    @Override
    public void missing(FlowRule rule) {
        reconciler.missing(rule);
    }

    @Override
    public void bucketsRead(String device, Map<Integer, String> groups) {
        reconciler.bucketsRead(device, groups);
    }

    @Override
    public void send(String interfaceName, byte[] bytes) {
        Edge edge = node.named(interfaceName).edge();
        Frame frame = Frame.parse(Edges.onWire(edge, bytes));
        if (isConnected(edge)) {
            dataSent += frame.data() == null ? 0 : 1;
            node.leave(new ModelSwitches.At(edge.port(), frame));
        }
    }

    @Override
    public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
        network.trace(node, () -> stream + " " + entry);
        entriesChangedAt = network.now();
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
