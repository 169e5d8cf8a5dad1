package org.pimfabric.southbound;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.mastership.MastershipEvent;
import org.onosproject.mastership.MastershipListener;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.NetworkConfigListener;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.device.DeviceListener;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleEvent;
import org.onosproject.net.flow.FlowRuleListener;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupEvent;
import org.onosproject.net.group.GroupListener;
import org.onosproject.net.link.LinkListener;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.fabric.topology.Supervision;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.southbound.packets.BucketReading;
import org.pimfabric.southbound.packets.Classifiers;
import org.pimfabric.southbound.packets.FairQueue;
import org.pimfabric.southbound.packets.Inbox;
import org.pimfabric.southbound.packets.PacketIn;
import org.pimfabric.southbound.packets.PacketIo;
import org.pimfabric.southbound.packets.Probe;
import org.pimfabric.southbound.packets.SwitchReport;
import org.pimfabric.southbound.pipeline.Cookies;
import org.pimfabric.southbound.pipeline.PipelineKind;
import org.pimfabric.southbound.reconcile.Reconciler;
import org.pimfabric.southbound.reconcile.ReconcilerServices;
import org.pimfabric.southbound.topology.FabricWatch;
import org.pimfabric.southbound.topology.Network;
import org.pimfabric.southbound.topology.NetworkReading;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The switches, as the planner and the router meet them. */
public final class Southbound {
    /** Hears from the switches, on the loop. */
    public interface Listener extends Reconciler.CounterListener {
        void networkChanged(Network network);

        /** {@code punt} is null if the switch did not say which rule sent the packet. */
        void received(Arrival arrival, @Nullable Punt punt);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Southbound.class);

    /** A poll that finds no room is only late: the next one has the same totals. */
    private static final int POLLS_QUEUED = 1_000_000;

    private final Onos onos;
    private final Loop loop;
    private final Listener listener;
    private final Reconciler reconciler;
    private final PacketIo packets;
    private final FabricWatch watch;
    private final FairQueue<FlowRuleEvent> pollQueue = new FairQueue<>(POLLS_QUEUED);
    private final Inbox<FlowRuleEvent> polls;
    private final Refresher<NetworkReading> network;
    private final Refresher<Set<String>> classifiers;
    private final DeviceListener deviceListener = this::onDeviceEvent;
    private final MastershipListener mastershipListener = this::onMastershipEvent;
    private final LinkListener linkListener;
    private final FlowRuleListener flowListener = this::onFlowEvent;
    private final GroupListener groupListener = this::onGroupEvent;
    private final NetworkConfigListener configListener;

    /** ONOS does not tell which kinds of group a switch has. Each is taken to have fast failover until it refuses. */
    private final Set<String> withoutFailover = ConcurrentHashMap.newKeySet();

    /** How often each switch has come, gone or changed master. A reading alone could miss a quick reconnection. */
    private final Map<String, Long> connections = new ConcurrentHashMap<>();

    private final Map<String, Driver> drivers = new HashMap<>();
    private volatile Network known = Network.EMPTY;
    private @Nullable PipelineSettings settings;
    private Edges edges = Edges.NONE;

    /**
     * Prepares for one period as leader.
     *
     * @param period one more than that of the leader before
     * @param earlier what that leader believed, if its rules are to stay in the switches until {@link Reconciler#sweepLeftovers}
     */
    public Southbound(
            Onos onos,
            Loop loop,
            DataPlaneCounters counters,
            long period,
            @Nullable Network earlier,
            Listener listener) {
        this.onos = onos;
        this.loop = loop;
        this.listener = listener;
        reconciler = new Reconciler(new ReconcilerServices(onos, loop, counters, period), earlier != null, listener);
        packets = new PacketIo(onos, loop, counters, this::received);
        watch = new FabricWatch(
                earlier == null ? Network.EMPTY : earlier,
                new SecureRandom().nextLong(),
                packets,
                this::networkChanged);
        polls = new Inbox<>(loop, List.of(pollQueue), this::polled);
        network = new Refresher<>(loop, () -> NetworkReading.of(onos, connections, withoutFailover), this::networkRead);
        classifiers = new Refresher<>(loop, this::clearClassifiers, cleared -> {});
        linkListener = event -> network.refresh();
        configListener = event -> {
            if (Classifiers.undoneBy(event)) {
                classifiers.refresh();
            }
        };
    }

    /** Any thread may call this. */
    public void start() {
        onos.netcfg().addListener(configListener);
        onos.devices().addListener(deviceListener);
        onos.mastership().addListener(mastershipListener);
        onos.links().addListener(linkListener);
        onos.flows().addListener(flowListener);
        onos.groups().addListener(groupListener);
        network.refresh();
        loop.execute(this::tick);
    }

    /** Stops listening, and leaves the switches as they are. Any thread may call this. */
    public void stop() {
        onos.groups().removeListener(groupListener);
        onos.flows().removeListener(flowListener);
        onos.links().removeListener(linkListener);
        onos.mastership().removeListener(mastershipListener);
        onos.devices().removeListener(deviceListener);
        onos.netcfg().removeListener(configListener);
    }

    public Reconciler switches() {
        return reconciler;
    }

    /** No switch is read or written before the first call. */
    public void configure(PipelineSettings changed, Supervision supervision, Edges changedEdges) {
        settings = changed;
        edges = changedEdges;
        watch.configure(supervision, changedEdges);
        connect();
    }

    public List<SwitchView> views() {
        return known.topology().switches().stream().map(this::viewOf).collect(Collectors.toList());
    }

    public int entryTable(String device) {
        return settings == null || known.topology().oneTable().contains(device) ? 0 : settings.firstTable();
    }

    private SwitchView viewOf(String device) {
        Topology topology = known.topology();
        Driver driver = drivers.get(device);
        PipelineKind kind = topology.oneTable().contains(device) ? PipelineKind.OFDPA : PipelineKind.OPENFLOW;
        SwitchView.Builder view = SwitchView.builder(device)
                .name(known.names().get(device))
                .driver(driver == null ? "unknown" : driver.name())
                .pipeline(kind.name().toLowerCase(Locale.ROOT));
        List<SwitchView.Feature> lacks = new ArrayList<>();
        if (reconciler.describe(device, view)) {
            lacks.add(SwitchView.Feature.METERS);
        }
        if (!topology.failover().contains(device)) {
            lacks.add(SwitchView.Feature.FAST_FAILOVER);
        }
        return view.lacks(List.copyOf(lacks)).build();
    }

    /** Takes what a switch has sent to this node or to another. Any thread may call this. */
    public void accept(SwitchReport report) {
        if (report instanceof PacketIn) {
            packets.accept((PacketIn) report);
        } else if (report instanceof Probe) {
            Probe probe = (Probe) report;
            loop.execute(() -> watch.probeHeard(probe.heardAt, probe.token, probe.round));
        } else {
            BucketReading reading = (BucketReading) report;
            loop.execute(() -> reconciler.bucketsRead(reading.device, reading.groups));
        }
    }

    /** Sends an untagged frame out of an edge. */
    public void send(Edge edge, byte[] frame) {
        packets.send(edge, frame);
    }

    private void tick() {
        loop.schedule(watch.interval(), this::tick);
        watch.tick();
    }

    private void received(Arrival arrival, @Nullable Punt punt) {
        Edge edge = edges.named(arrival.interfaceName());
        if (edge != null) {
            watch.heardFrom(edge.port().device());
        }
        listener.received(arrival, punt);
    }

    private void onDeviceEvent(DeviceEvent event) {
        String device = event.subject().id().toString();
        if (event.type() == DeviceEvent.Type.DEVICE_REMOVED) {
            loop.execute(() -> watch.remove(device));
        } else if (event.type() == DeviceEvent.Type.DEVICE_AVAILABILITY_CHANGED) {
            connections.merge(device, 1L, Long::sum);
        }
        if (event.type() != DeviceEvent.Type.PORT_STATS_UPDATED) {
            network.refresh();
        }
    }

    private void onMastershipEvent(MastershipEvent event) {
        if (event.type() != MastershipEvent.Type.BACKUPS_CHANGED) {
            connections.merge(event.subject().toString(), 1L, Long::sum);
            network.refresh();
        }
    }

    private void onGroupEvent(GroupEvent event) {
        Group group = event.subject();
        boolean refused =
                event.type() == GroupEvent.Type.GROUP_ADD_FAILED && onos.appId().equals(group.appId());
        if (refused
                && group.type() == Group.Type.FAILOVER
                && withoutFailover.add(group.deviceId().toString())) {
            LOG.warn("{} has refused a fast-failover group, so its links are not protected", group.deviceId());
            network.refresh();
        }
    }

    private void networkRead(NetworkReading reading) {
        drivers.putAll(reading.drivers());
        watch.read(reading);
        // The driver may be all that has changed.
        connect();
    }

    private void networkChanged(Network changed) {
        known = changed;
        withoutFailover.retainAll(changed.topology().switches());
        connect();
        listener.networkChanged(changed);
    }

    private void connect() {
        drivers.keySet().retainAll(Set.copyOf(known.topology().switches()));
        reconciler.retain(known.topology().switches());
        known.topology().unreachable().forEach(reconciler::unreachable);
        PipelineSettings placement = settings;
        if (placement != null) {
            known.connections()
                    .forEach((device, connection) -> reconciler.reachable(
                            device,
                            PipelineKind.pipelineFor(
                                    DeviceId.deviceId(device),
                                    Objects.requireNonNull(drivers.get(device)),
                                    onos.appId(),
                                    placement),
                            connection));
        }
    }

    private Set<String> clearClassifiers() {
        Set<String> devices = known.connections().keySet();
        devices.forEach(device -> Classifiers.clear(onos.netcfg(), DeviceId.deviceId(device)));
        return devices;
    }

    /**
     * For every rule that a poll finds, ONOS raises RULE_ADDED or RULE_UPDATED. For one that it had found before and now
     * misses, it raises RULE_ADD_REQUESTED. Only in those cases is the subject an entry in the state ADDED.
     */
    private void onFlowEvent(FlowRuleEvent event) {
        FlowRule rule = event.subject();
        if (rule.appId() != onos.appId().id()
                || !(rule instanceof FlowEntry)
                || ((FlowEntry) rule).state() != FlowEntry.FlowEntryState.ADDED) {
            return;
        }
        boolean found =
                event.type() == FlowRuleEvent.Type.RULE_ADDED || event.type() == FlowRuleEvent.Type.RULE_UPDATED;
        if (found ? Cookies.isCounted(rule) : event.type() == FlowRuleEvent.Type.RULE_ADD_REQUESTED) {
            polls.offer(pollQueue, "", event);
        }
    }

    private void polled(FlowRuleEvent event) {
        if (event.type() == FlowRuleEvent.Type.RULE_ADD_REQUESTED) {
            reconciler.missing(event.subject());
        } else {
            reconciler.polled((FlowEntry) event.subject());
        }
    }
}
