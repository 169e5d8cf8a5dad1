package org.pimfabric.southbound;

import java.security.SecureRandom;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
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
import org.onosproject.net.link.LinkListener;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.UnusedSwitch;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.fabric.topology.Supervision;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.southbound.packets.BucketReading;
import org.pimfabric.southbound.packets.Classifiers;
import org.pimfabric.southbound.packets.FairQueue;
import org.pimfabric.southbound.packets.Inbox;
import org.pimfabric.southbound.packets.PacketIn;
import org.pimfabric.southbound.packets.PacketIo;
import org.pimfabric.southbound.packets.Probe;
import org.pimfabric.southbound.packets.Refusal;
import org.pimfabric.southbound.packets.SwitchMaster;
import org.pimfabric.southbound.packets.SwitchReport;
import org.pimfabric.southbound.packets.TrialReport;
import org.pimfabric.southbound.pipeline.Cookies;
import org.pimfabric.southbound.pipeline.PipelineKind;
import org.pimfabric.southbound.reconcile.Cleanup;
import org.pimfabric.southbound.reconcile.Reconciler;
import org.pimfabric.southbound.reconcile.ReconcilerServices;
import org.pimfabric.southbound.topology.FabricWatch;
import org.pimfabric.southbound.topology.Network;
import org.pimfabric.southbound.topology.NetworkReading;
import org.pimfabric.southbound.topology.SwitchAdmission;

/** The switches, as the planner and the router meet them. */
public final class Southbound {
    /** Hears from the switches, on the loop. */
    public interface Listener extends Reconciler.CounterListener {
        void networkChanged(Network network);

        /** {@code punt} is null if the switch did not say which rule sent the packet. */
        void received(Arrival arrival, @Nullable Punt punt);
    }

    /** A poll that finds no room is only late: the next one has the same totals. */
    private static final int POLLS_QUEUED = 1_000_000;

    private final Onos onos;
    private final Loop loop;
    private final Listener listener;
    private final Reconciler reconciler;
    private final PacketIo packets;
    private final FabricWatch watch;
    private final SwitchAdmission admission;
    private final FairQueue<FlowRuleEvent> pollQueue = new FairQueue<>(POLLS_QUEUED);
    private final Inbox<FlowRuleEvent> polls;
    private final Refresher<NetworkReading> network;
    private final Refresher<Set<String>> classifiers;
    private final DeviceListener deviceListener = this::onDeviceEvent;
    private final MastershipListener mastershipListener = this::onMastershipEvent;
    private final LinkListener linkListener;
    private final FlowRuleListener flowListener = this::onFlowEvent;
    private final NetworkConfigListener configListener;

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
            SwitchMaster master,
            Loop loop,
            DataPlaneCounters counters,
            long period,
            @Nullable Network earlier,
            Listener listener) {
        this.onos = onos;
        this.loop = loop;
        this.listener = listener;
        reconciler = new Reconciler(new ReconcilerServices(onos, loop, counters, period), earlier != null, listener);
        packets = new PacketIo(onos.appId(), master, loop, counters, this::received);
        Network believed = earlier == null ? Network.EMPTY : earlier;
        admission = new SwitchAdmission(loop, master, believed, new Admissions());
        watch = new FabricWatch(believed, new SecureRandom().nextLong(), packets, this::networkChanged);
        polls = new Inbox<>(loop, List.of(pollQueue), this::polled);
        network = new Refresher<>(loop, () -> NetworkReading.of(onos, connections), admission::read);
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
        network.refresh();
        loop.execute(this::tick);
    }

    /** Stops listening, and leaves the switches as they are. Any thread may call this. */
    public void stop() {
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
    public void configure(PipelineSettings changed, SwitchPolicy policy, Supervision supervision, Edges changedEdges) {
        settings = changed;
        edges = changedEdges;
        watch.configure(supervision, changedEdges);
        known.topology().unreachable().stream()
                .filter(device -> !policy.allows(device))
                .forEach(watch::remove);
        admission.configure(policy, changed, !changedEdges.all().isEmpty());
    }

    public List<SwitchView> views() {
        return known.topology().switches().stream().map(this::viewOf).collect(Collectors.toList());
    }

    public List<UnusedSwitch> unusedSwitches() {
        return admission.unused();
    }

    public int entryTable(String device) {
        return settings == null || known.topology().abilitiesOf(device).isOfdpa() ? 0 : settings.firstTable();
    }

    private SwitchView viewOf(String device) {
        Abilities abilities = known.topology().abilitiesOf(device);
        Driver driver = drivers.get(device);
        SwitchView.Builder view = SwitchView.builder(device)
                .name(known.names().get(device))
                .driver(driver == null ? "unknown" : driver.name())
                .pipeline(abilities.pipelineName());
        Map<Ability, String> lacks = admission.lacksOf(device, abilities);
        if (reconciler.describe(device, view)) {
            lacks.putIfAbsent(Ability.METERS, "it has refused one, or has too few");
        }
        return view.lacks(Collections.unmodifiableMap(lacks)).build();
    }

    /** Takes what a switch has sent to this node or to another. Any thread may call this. */
    public void accept(SwitchReport report) {
        if (report instanceof PacketIn) {
            packets.accept((PacketIn) report);
        } else if (report instanceof Probe) {
            Probe probe = (Probe) report;
            loop.execute(() -> watch.probeHeard(probe.heardAt, probe.token, probe.round));
        } else if (report instanceof Refusal) {
            loop.execute(() -> reconciler.refused((Refusal) report));
        } else if (report instanceof TrialReport) {
            TrialReport trial = (TrialReport) report;
            loop.execute(() -> admission.examined(trial.device, trial.result));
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
            loop.execute(() -> {
                admission.remove(device);
                watch.remove(device);
            });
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

    private final class Admissions implements SwitchAdmission.Listener {
        @Override
        public void admitted(NetworkReading reading) {
            drivers.putAll(reading.drivers());
            watch.read(reading);
            // A driver, a trial or the placement may be all that has changed.
            networkChanged(known);
        }

        @Override
        public void rejected(String device) {
            watch.remove(device);
            loop.offload(
                    () -> {
                        Cleanup.letGoOf(onos, DeviceId.deviceId(device));
                        return device;
                    },
                    done -> {});
        }
    }

    private void networkChanged(Network changed) {
        Network before = known;
        known = changed.withTrials(admission.trialsOf(changed.topology().switches()));
        connect();
        if (!known.equals(before)) {
            listener.networkChanged(known);
        }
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
                                    placement,
                                    known.topology().abilitiesOf(device)),
                            connection));
        }
    }

    private Set<String> clearClassifiers() {
        Set<String> devices = known.connections().keySet();
        devices.forEach(device -> Classifiers.clear(onos, DeviceId.deviceId(device)));
        return devices;
    }

    /**
     * For every rule that a poll finds, ONOS raises RULE_ADDED the first time and then RULE_UPDATED. For one that it had found before and now
     * misses, it raises RULE_ADD_REQUESTED. Only in those cases is the subject an entry in the state ADDED.
     */
    private void onFlowEvent(FlowRuleEvent event) {
        FlowRule rule = event.subject();
        if (rule.appId() != onos.appId().id()
                || !(rule instanceof FlowEntry)
                || ((FlowEntry) rule).state() != FlowEntry.FlowEntryState.ADDED) {
            return;
        }
        if (event.type() == FlowRuleEvent.Type.RULE_ADDED
                || event.type() == FlowRuleEvent.Type.RULE_ADD_REQUESTED
                || (event.type() == FlowRuleEvent.Type.RULE_UPDATED && Cookies.isCounted(rule))) {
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
