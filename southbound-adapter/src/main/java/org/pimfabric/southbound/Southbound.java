package org.pimfabric.southbound;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.NetworkConfigListener;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.device.DeviceListener;
import org.onosproject.net.driver.Driver;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRuleEvent;
import org.onosproject.net.flow.FlowRuleListener;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupEvent;
import org.onosproject.net.group.GroupListener;
import org.onosproject.net.link.LinkListener;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.southbound.packets.Classifiers;
import org.pimfabric.southbound.packets.FairQueue;
import org.pimfabric.southbound.packets.Inbox;
import org.pimfabric.southbound.packets.PacketIn;
import org.pimfabric.southbound.packets.PacketIo;
import org.pimfabric.southbound.pipeline.Pipeline;
import org.pimfabric.southbound.pipeline.PipelineKind;
import org.pimfabric.southbound.reconcile.DesiredFlow;
import org.pimfabric.southbound.reconcile.Reconciler;
import org.pimfabric.southbound.reconcile.ReconcilerServices;
import org.pimfabric.southbound.reconcile.Tables;
import org.pimfabric.southbound.topology.Network;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The switches, as the planner and the router meet them. */
public final class Southbound {
    /** Hears from the switches, on the loop. */
    public interface Listener {
        void networkChanged(Network network);

        /** {@code punt} is null if the switch did not say which rule sent the packet. */
        void received(Arrival arrival, @Nullable Punt punt);

        /** A fresh reading of all that a stream's rules on an interface have ever matched. */
        void counted(SourceGroup stream, String interfaceName, long packets, long bytes);
    }

    private static final Logger LOG = LoggerFactory.getLogger(Southbound.class);

    /** A poll that finds no room is only late: the next one has the same totals. */
    private static final int POLLS_QUEUED = 1_000_000;

    private final Onos onos;
    private final Listener listener;
    private final Reconciler reconciler;
    private final PacketIo packets;
    private final FairQueue<FlowEntry> pollQueue = new FairQueue<>(POLLS_QUEUED);
    private final Inbox<FlowEntry> polls;
    private final Refresher<Network> network;
    private final Refresher<List<String>> classifiers;

    private final DeviceListener deviceListener = this::onDeviceEvent;
    private final LinkListener linkListener;
    private final FlowRuleListener flowListener = this::onFlowEvent;
    private final GroupListener groupListener = this::onGroupEvent;
    private final NetworkConfigListener configListener;

    /** ONOS does not tell which kinds of group a switch has. Each is taken to have fast failover until it refuses. */
    private final Set<String> withoutFailover = ConcurrentHashMap.newKeySet();

    private volatile Network known = Network.EMPTY;
    private PipelineSettings settings = PipelineSettings.DEFAULT;

    /**
     * Prepares one run of the router.
     *
     * @param run one more than in the run before
     * @param inherit whether that run's rules stay in the switches, until {@link #endInheritance}
     */
    public Southbound(Onos onos, Loop loop, DataPlaneCounters counters, long run, boolean inherit, Listener listener) {
        this.onos = onos;
        this.listener = listener;
        ReconcilerServices services = new ReconcilerServices(onos, loop, counters, run);
        reconciler = new Reconciler(services, inherit, this::counted);
        packets = new PacketIo(services, listener);
        polls = new Inbox<>(loop, List.of(pollQueue), reconciler::polled);
        network = new Refresher<>(loop, () -> Network.read(onos, withoutFailover), this::networkRead);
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
        onos.links().addListener(linkListener);
        onos.flows().addListener(flowListener);
        onos.groups().addListener(groupListener);
        network.refresh();
    }

    /** Stops listening, and leaves the switches as they are. Any thread may call this. */
    public void stop() {
        onos.groups().removeListener(groupListener);
        onos.flows().removeListener(flowListener);
        onos.links().removeListener(linkListener);
        onos.devices().removeListener(deviceListener);
        onos.netcfg().removeListener(configListener);
    }

    public Switches switches() {
        return reconciler;
    }

    /** A change writes every switch anew. */
    public void configure(PipelineSettings changed) {
        settings = changed;
        connect();
    }

    public List<SwitchView> views() {
        return known.topology().switches().stream().map(this::viewOf).collect(Collectors.toList());
    }

    public int entryTable(String device) {
        return known.topology().oneTable().contains(device) ? 0 : settings.firstTable();
    }

    private SwitchView viewOf(String device) {
        Tables tables = reconciler.tablesOf(device);
        List<SwitchView.Feature> lacks = new ArrayList<>();
        if (tables.meters.isLacking()) {
            lacks.add(SwitchView.Feature.METERS);
        }
        if (!known.topology().failover().contains(device)) {
            lacks.add(SwitchView.Feature.FAST_FAILOVER);
        }
        Driver driver = Objects.requireNonNull(known.drivers().get(device));

        return SwitchView.builder(device)
                .name(known.names().get(device))
                .driver(driver.name())
                .pipeline(PipelineKind.of(driver).name().toLowerCase(Locale.ROOT))
                .lacks(List.copyOf(lacks))
                .flows(tables.rules.size())
                .groups(tables.groups.size())
                .meters(tables.meters.size())
                .build();
    }

    /** Removes the earlier run's rules. */
    public void endInheritance() {
        reconciler.endInheritance();
    }

    /** Queues a packet for the listener. Any thread may call this. */
    public void accept(PacketIn packet) {
        packets.accept(packet);
    }

    /** Sends an untagged frame out of an edge. */
    public void send(Edge edge, byte[] frame) {
        packets.send(edge, frame);
    }

    private void onDeviceEvent(DeviceEvent event) {
        if (event.type() != DeviceEvent.Type.PORT_STATS_UPDATED) {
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
            LOG.warn(
                    "{} has refused a fast-failover group, so its links are not protected until it next connects",
                    group.deviceId());
            network.refresh();
        }
    }

    private void networkRead(Network read) {
        known = read;
        withoutFailover.retainAll(read.topology().switches());
        connect();
        listener.networkChanged(read);
    }

    private void connect() {
        Map<String, Pipeline> pipelines = new TreeMap<>();
        known.drivers()
                .forEach((device, driver) -> pipelines.put(
                        device, PipelineKind.pipelineFor(DeviceId.deviceId(device), driver, onos.appId(), settings)));
        reconciler.connectTo(pipelines);
    }

    private List<String> clearClassifiers() {
        List<String> devices = known.topology().switches();
        devices.forEach(device -> Classifiers.clear(onos.netcfg(), DeviceId.deviceId(device)));
        return devices;
    }

    /** ONOS raises one of these events for every rule that a poll finds. For one it misses, the state is not ADDED. */
    private void onFlowEvent(FlowRuleEvent event) {
        boolean isPoll =
                event.type() == FlowRuleEvent.Type.RULE_ADDED || event.type() == FlowRuleEvent.Type.RULE_UPDATED;
        if (isPoll && event.subject().appId() == onos.appId().id() && event.subject() instanceof FlowEntry) {
            FlowEntry entry = (FlowEntry) event.subject();
            if (entry.state() == FlowEntry.FlowEntryState.ADDED) {
                polls.offer(pollQueue, "", entry);
            }
        }
    }

    private void counted(DesiredFlow slot) {
        Flow flow = slot.wanted;
        String interfaceName = flow == null ? null : flow.countedOn();
        Address source = slot.key.match().source();
        Prefix group = slot.key.match().destination();
        if (interfaceName != null && source != null && group != null) {
            listener.counted(SourceGroup.of(source, group.address()), interfaceName, slot.packets, slot.bytes);
        }
    }
}
