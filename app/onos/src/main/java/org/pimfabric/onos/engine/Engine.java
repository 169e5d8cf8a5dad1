package org.pimfabric.onos.engine;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.config.Configuration;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.UnusedSwitch;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.Plan;
import org.pimfabric.fabric.tree.RoomView;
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
import org.pimfabric.southbound.packets.SwitchMaster;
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

    /** How long the topology must stand still before the backups that a lost link has broken are replaced. */
    private static final long BACKUP_HOLD_MILLIS = 15_000;

    /** The loop runs at every probe interval. A longer gap than this means that the controller stood still. */
    private static final long PAUSE_MILLIS = 1_000;

    /** A flow takes about 2 KB, with ONOS's copies. The rest is for the routes, a takeover, and the collector. */
    private static final long HEAP_BYTES_PER_FLOW = 8_192;

    private enum Phase {
        /** The fabric is still coming back. The router is silent, and the old rules do the work. */
        WAITING,
        /** The router runs, and the rules of the inherited trees are being adopted or written again. */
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

    private final EdgeStates edgeStates = new EdgeStates(this::router);
    private final Consumer<Network> networkCheckpoint;

    private Network network = Network.EMPTY;
    private int topologyChanges;
    private boolean configured;

    /** Whether an interface may have to come up, once its punts are in. */
    private boolean linksPending;

    private long routerRanAt;
    private long alarmAt = Long.MAX_VALUE;

    private RecoveredState recovered;
    private Phase phase;
    private volatile boolean onosKnowsEveryRule;
    private long phaseEndsAt = Long.MAX_VALUE;

    public Engine(
            Onos onos,
            SwitchMaster master,
            EventLoop loop,
            DataPlaneCounters counters,
            long period,
            RecoveredState recovered,
            BiConsumer<SourceGroup, @Nullable Plan> checkpoint,
            Consumer<Network> networkCheckpoint) {
        this.networkCheckpoint = networkCheckpoint;
        this.loop = loop;
        this.counters = counters;
        this.recovered = recovered;
        phase = recovered.plans().isEmpty() ? Phase.RUNNING : Phase.WAITING;
        southbound = new Southbound(onos, master, loop, counters, period, recovered.network(), this);
        planner = new Planner(southbound.switches());
        planner.onPlanChange(checkpoint);
        burst = new JoinBurst(planner::forward);
        router = new Router(this, new Random(), loop.now());
        services = new OnosServices(loop::execute, this::router);
        loop.afterEachBatch(this::flush);
    }

    /** Returns whether ONOS may delete the rules that its stores lack. Any thread may call this. */
    public boolean onosKnowsEveryRule() {
        return onosKnowsEveryRule;
    }

    public OnosServices services() {
        return services;
    }

    public Southbound southbound() {
        return southbound;
    }

    /** Returns the router, with its clock and timers brought up to now. */
    public Router router() {
        long now = loop.now();
        if (now - routerRanAt > PAUSE_MILLIS) {
            router.resumeAt(now);
        } else {
            router.advanceTo(now);
        }
        routerRanAt = now;
        return router;
    }

    public void configure(Configuration configuration) {
        Map<String, Edge> edges = new HashMap<>();
        configuration.edges().forEach(edge -> edges.put(edge.name(), edge));
        edgeStates.lower(old -> {
            Edge edge = edges.get(old.name());
            return edge != null && (!edge.port().equals(old.port()) || edge.vlan() != old.vlan());
        });
        // An interface that is going stays up, on its old edge, until the router has said goodbye there.
        router().configure(configuration.router());
        router.flush();
        edgeStates.lower(old -> !edges.containsKey(old.name()));
        planner.setMaxFlows(Objects.requireNonNullElse(
                configuration.maxStreamFlows(), (int) (Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_FLOW)));
        planner.passOtherTraffic(configuration.passesOtherTraffic());
        planner.setPolicy(configuration.treePolicy());
        planner.configure(configuration.edges(), configuration.settings());
        southbound.configure(
                configuration.pipelineSettings(),
                configuration.switchPolicy(),
                configuration.supervision(),
                planner.edges());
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
        // A leader that knows less than the last one must not overwrite what that one has stored.
        if (phase != Phase.WAITING) {
            networkCheckpoint.accept(changed);
        }
        edgeStates.follow(changed);
        if (!network.topology().equals(planner.topology())) {
            planner.topologyChanged(network.topology());
            int change = ++topologyChanges;
            loop.schedule(BACKUP_HOLD_MILLIS, () -> {
                if (change == topologyChanges) {
                    planner.renewBackups();
                }
            });
        }
        linksPending = true;
    }

    private void raiseLinks() {
        linksPending = false;
        for (Edge edge : edges()) {
            if (!edgeStates.isUp(edge) && network.portsUp().contains(edge.port())) {
                if (planner.listensOn(edge)) {
                    edgeStates.raise(edge, network, phase == Phase.REWRITING);
                } else {
                    linksPending = true;
                }
            }
        }
    }

    @Override
    public void received(Arrival arrival, @Nullable Punt punt) {
        Punt known = punt;
        if (known == null) {
            known = planner.probablyForwarded(arrival) ? Punt.COPIED : Punt.MISSED;
        }
        SourceGroup stream = arrival.stream();
        if (known == Punt.MISSED && stream != null) {
            // Streams have begun to arrive, and each that has no rule comes through here.
            burst.release();
            planner.hurry(stream);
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
        if (phase == Phase.REWRITING && isTakenOver()) {
            LOG.info("The streams are taken over; removing what is left of the last leader's rules");
            phase = Phase.RUNNING;
            phaseEndsAt = Long.MAX_VALUE;
            planner.abandonInheritedRules();
            southbound.switches().sweepLeftovers();
        }
        onosKnowsEveryRule = configured && southbound.switches().isRestored();
    }

    /** The old rules stay for as long as a stream needs them because one of its switches is unreachable. */
    private boolean isTakenOver() {
        if (planner.dependsOnInheritedRules()
                && !network.topology().unreachable().isEmpty()) {
            phaseEndsAt = loop.now() + REWRITE_MILLIS;
            return false;
        }
        return (planner.isIdle() && southbound.switches().isCaughtUp()) || loop.now() >= phaseEndsAt;
    }

    private void adoptWhenReady() {
        if (phase == Phase.WAITING && configured && (loop.now() >= phaseEndsAt || recovered.fits(planner))) {
            LOG.info(
                    "Taking over {} streams from the last leader",
                    recovered.plans().size());
            phase = Phase.REWRITING;
            phaseEndsAt = loop.now() + REWRITE_MILLIS;
            planner.inherit(recovered.plans());
            router().adopt(recovered.entries());
            recovered = RecoveredState.NONE;
            networkCheckpoint.accept(network);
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
        return southbound.views().stream()
                .map(view -> view.toBuilder()
                        .waiting(planner.waitingFor(view.device()))
                        .build())
                .collect(Collectors.toList());
    }

    @Override
    public List<UnusedSwitch> unusedSwitches() {
        return southbound.unusedSwitches();
    }

    @Override
    public @Nullable String refusalFor(Edge edge) {
        return planner.refusalFor(edge);
    }

    @Override
    public RoomView room() {
        return planner.room();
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
