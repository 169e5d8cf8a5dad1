package org.pimfabric.onos.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.config.Configuration;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.onos.services.OnosServices;
import org.pimfabric.router.Router;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.Southbound;
import org.pimfabric.southbound.topology.Network;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The router, the planner and the switches, wired together. It belongs to the event loop. */
public final class Engine implements Southbound.Listener, RouterOutput, FabricView {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

    /** How long after the topology last changed a switch or link of the inherited trees is taken to be gone for good. */
    private static final long RETURN_MILLIS = 15_000;

    /** How long the old rules may stay if the planner is never idle. */
    private static final long REWRITE_MILLIS = 120_000;

    /** How long the topology must stand still before the detours that a lost link has broken are replaced. */
    private static final long DETOUR_HOLD_MILLIS = 15_000;

    private enum Phase {
        /** The fabric is still coming back. The router is silent, and the old rules do the work. */
        WAITING,
        /** The router runs, and the inherited trees are being written beside their old rules. */
        REWRITING,
        RUNNING
    }

    private final EventLoop loop;
    private final DataPlaneCounters counters;
    private final Southbound southbound;
    private final Planner planner;
    private final JoinBurst burst;
    private final Router router;
    private final OnosServices services;

    /** The interfaces that the router knows to be up. */
    private final Map<String, Edge> up = new HashMap<>();

    private Network network = Network.EMPTY;
    private int topologyChanges;
    private boolean configured;

    /** Whether an interface may have to come up, once its punts are in. */
    private boolean linksPending;

    private long alarmAt = Long.MAX_VALUE;

    private RecoveredState recovered;
    private volatile Phase phase;
    private long phaseEndsAt = Long.MAX_VALUE;

    public Engine(
            Onos onos,
            EventLoop loop,
            DataPlaneCounters counters,
            long run,
            RecoveredState recovered,
            BiConsumer<SourceGroup, @Nullable Plan> checkpoint) {
        this.loop = loop;
        this.counters = counters;
        this.recovered = recovered;
        phase = recovered.plans().isEmpty() ? Phase.RUNNING : Phase.WAITING;
        southbound = new Southbound(onos, loop, counters, run, phase == Phase.WAITING, this);
        planner = new Planner(southbound.switches());
        planner.onPlanChange(checkpoint);
        burst = new JoinBurst(planner::forward);
        router = new Router(this, new Random(), loop.now());
        services = new OnosServices(loop::execute, this::router);
        loop.afterEachBatch(this::flush);
    }

    /** Any thread may call this. */
    public boolean hasTakenOver() {
        return phase == Phase.RUNNING;
    }

    public OnosServices services() {
        return services;
    }

    public Southbound southbound() {
        return southbound;
    }

    /** Returns the router, with its clock and timers brought up to now. */
    public Router router() {
        router.advanceTo(loop.now());
        return router;
    }

    public void configure(Configuration configuration) {
        Map<String, Edge> edges = new HashMap<>();
        configuration.edges().forEach(edge -> edges.put(edge.name(), edge));
        for (Edge old : List.copyOf(up.values())) {
            Edge edge = edges.get(old.name());
            if (edge != null && (!edge.port().equals(old.port()) || edge.vlan() != old.vlan())) {
                setLink(old, false);
            }
        }
        // An interface that is going stays up, on its old edge, until the router has said goodbye there.
        router().configure(configuration.router());
        router.flush();
        for (Edge old : List.copyOf(up.values())) {
            if (!edges.containsKey(old.name())) {
                setLink(old, false);
            }
        }
        southbound.configure(configuration.pipelineSettings());
        planner.setPolicy(configuration.treePolicy());
        planner.configure(configuration.edges(), configuration.settings());
        services.configure(configuration);
        configured = true;
        linksPending = true;
    }

    /** Tells the neighbours that the router is going away, so that they need not wait to notice. */
    public void sayGoodbye() {
        router().shutDown();
    }

    @Override
    public void networkChanged(Network changed) {
        if (phase == Phase.WAITING && !changed.topology().equals(network.topology())) {
            phaseEndsAt = changed.topology().switches().isEmpty() ? Long.MAX_VALUE : loop.now() + RETURN_MILLIS;
        }
        network = changed;
        for (Edge edge : List.copyOf(up.values())) {
            if (!network.portsUp().contains(edge.port())) {
                setLink(edge, false);
            }
        }
        if (!network.topology().equals(planner.topology())) {
            planner.topologyChanged(network.topology());
            int change = ++topologyChanges;
            loop.schedule(DETOUR_HOLD_MILLIS, () -> {
                if (change == topologyChanges) {
                    planner.renewDetours();
                }
            });
        }
        linksPending = true;
    }

    private void raiseLinks() {
        linksPending = false;
        for (Edge edge : edges()) {
            if (!up.containsKey(edge.name()) && network.portsUp().contains(edge.port())) {
                if (planner.listensOn(edge)) {
                    setLink(edge, true);
                } else {
                    linksPending = true;
                }
            }
        }
    }

    private void setLink(Edge edge, boolean isUp) {
        if (isUp) {
            up.put(edge.name(), edge);
        } else {
            up.remove(edge.name());
        }
        router().linkChanged(edge.name(), isUp);
    }

    @Override
    public void received(Arrival arrival, @Nullable Punt punt) {
        Punt known = punt;
        if (known == null) {
            known = planner.probablyForwarded(arrival) ? Punt.COPIED : Punt.MISSED;
        }
        if (known == Punt.MISSED && arrival.stream() != null) {
            // Streams have begun to arrive, and each that has no rule comes through here.
            burst.release();
        }
        router().receive(arrival.interfaceName(), arrival.frame(), known);
    }

    @Override
    public void counted(SourceGroup stream, String interfaceName, long packets, long bytes) {
        router().counted(stream, interfaceName, packets, bytes);
    }

    private void flush() {
        try {
            adoptWhenReady();
            if (linksPending && phase != Phase.WAITING) {
                raiseLinks();
            }
            router().flush();
        } finally {
            // Whatever went wrong in the router, its timers and the changes it did make must not wait for a packet.
            if (loop.now() >= burst.deadline()) {
                burst.release();
            }
            setAlarm();
            planner.flush();
        }
        if (phase == Phase.REWRITING && (planner.isIdle() || loop.now() >= phaseEndsAt)) {
            LOG.info("The streams are taken over; removing the rules of the run before");
            phase = Phase.RUNNING;
            phaseEndsAt = Long.MAX_VALUE;
            southbound.endInheritance();
        }
    }

    private void adoptWhenReady() {
        if (phase == Phase.WAITING && configured && (loop.now() >= phaseEndsAt || recovered.fits(planner))) {
            LOG.info(
                    "Taking over {} streams from the run before",
                    recovered.plans().size());
            phase = Phase.REWRITING;
            phaseEndsAt = loop.now() + REWRITE_MILLIS;
            planner.inherit(recovered.plans());
            router().adopt(recovered.entries());
            recovered = RecoveredState.NONE;
        }
    }

    /** The alarm need do nothing, since every task is followed by a flush. */
    private void setAlarm() {
        long deadline =
                Math.min(Math.min(router.nextDeadline(), burst.deadline()), configured ? phaseEndsAt : Long.MAX_VALUE);
        if (deadline < alarmAt) {
            alarmAt = deadline;
            loop.schedule(Math.max(0, deadline - loop.now()), () -> {
                if (alarmAt == deadline) {
                    alarmAt = Long.MAX_VALUE;
                }
            });
        }
    }

    @Override
    public void send(String interfaceName, byte[] frame) {
        Edge edge = planner.edges().named(interfaceName);
        if (edge != null) {
            southbound.send(edge, frame);
        }
    }

    @Override
    public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
        // The inherited rules go as soon as the planner is idle, so nothing may be kept from it until then.
        if (entry != null && phase == Phase.RUNNING && !planner.has(stream)) {
            burst.add(stream, entry, loop.now());
        } else {
            burst.forget(stream);
            planner.forward(stream, entry);
        }
        services.forward(stream, entry);
    }

    @Override
    public List<Edge> edges() {
        return planner.edges().all();
    }

    @Override
    public Topology topology() {
        return planner.topology();
    }

    @Override
    public List<SwitchView> switches() {
        return southbound.views();
    }

    @Override
    public int entryTable(String device) {
        return southbound.entryTable(device);
    }

    @Override
    public @Nullable String nameOf(String device) {
        return network.names().get(device);
    }

    @Override
    public @Nullable TreeView tree(SourceGroup stream) {
        return planner.tree(stream);
    }

    @Override
    public List<PortLoad> loads() {
        return planner.loads();
    }

    @Override
    public Map<String, Long> counters() {
        return counters.snapshot();
    }

    @Override
    public void clearCounters() {
        counters.clear();
    }
}
