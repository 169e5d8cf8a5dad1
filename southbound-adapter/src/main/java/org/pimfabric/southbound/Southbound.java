package org.pimfabric.southbound;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.Device;
import org.onosproject.net.DeviceId;
import org.onosproject.net.config.NetworkConfigListener;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.device.DeviceListener;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRuleEvent;
import org.onosproject.net.flow.FlowRuleListener;
import org.onosproject.net.link.LinkListener;
import org.onosproject.net.packet.PacketProcessor;
import org.pimfabric.fabric.Arrival;
import org.pimfabric.fabric.Edges;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.SourceGroup;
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

    /** Writes that were under way when the loop stopped may land after a sweep. */
    private static final int SWEEPS = 3;

    private final Context context;
    private final Onos onos;
    private final Listener listener;
    private final Reconciler reconciler;
    private final PacketIo packets;
    private final Inbox<FlowEntry> polls;
    private final Refresher<Network> network;
    private final Refresher<List<String>> classifiers;

    private final DeviceListener deviceListener = this::onDeviceEvent;
    private final LinkListener linkListener;
    private final FlowRuleListener flowListener = this::onFlowEvent;
    private final NetworkConfigListener configListener;

    private volatile List<String> switches = List.of();

    public Southbound(Onos onos, Loop loop, Listener listener) {
        this.onos = onos;
        this.listener = listener;
        context = new Context(onos, loop);
        reconciler = new Reconciler(context);
        packets = new PacketIo(context, listener);
        polls = new Inbox<>(loop, POLLS_QUEUED, this::polled);
        network = new Refresher<>(loop, () -> Network.read(onos), this::networkRead);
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
        // Ahead of every app that might answer or flood a packet of ours.
        onos.packets().addProcessor(packets, PacketProcessor.director(0));
        network.refresh();
    }

    /** Stops listening, and leaves the switches as they are. Any thread may call this. */
    public void stop() {
        onos.packets().removeProcessor(packets);
        onos.flows().removeListener(flowListener);
        onos.links().removeListener(linkListener);
        onos.devices().removeListener(deviceListener);
        onos.netcfg().removeListener(configListener);
    }

    /** Removes all that the app has put into ONOS and the switches. It blocks; stop this and the loop first. */
    public void removeEverything() throws InterruptedException {
        List<DeviceId> devices = new ArrayList<>();
        for (Device device : onos.devices().getDevices()) {
            devices.add(device.id());
        }
        for (DeviceId device : devices) {
            try {
                sweep(device);
                Classifiers.restore(onos.netcfg(), device);
            } catch (RuntimeException e) {
                LOG.warn("Could not remove the rules from {}", device, e);
            }
        }
    }

    private void sweep(DeviceId device) throws InterruptedException {
        for (int i = 0; i < SWEEPS; i++) {
            Inventory left = Inventory.read(onos, device);
            if (left.isEmpty()) {
                return;
            }
            left.removeAll();
        }
    }

    public Switches switches() {
        return reconciler;
    }

    public Tally tally() {
        return context.tally;
    }

    public void use(Edges edges) {
        packets.use(edges);
    }

    /** Sends an untagged frame out of an interface. */
    public void send(String interfaceName, byte[] frame) {
        packets.send(interfaceName, frame);
    }

    private void onDeviceEvent(DeviceEvent event) {
        if (event.type() != DeviceEvent.Type.PORT_STATS_UPDATED) {
            network.refresh();
        }
    }

    private void networkRead(Network read) {
        switches = read.topology().switches();
        reconciler.connectTo(switches);
        listener.networkChanged(read);
    }

    private List<String> clearClassifiers() {
        List<String> devices = switches;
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
                polls.offer(entry, false);
            }
        }
    }

    private void polled(FlowEntry entry) {
        Slot slot = reconciler.polled(entry);
        Flow flow = slot == null ? null : slot.wanted;
        if (slot == null || flow == null) {
            return;
        }
        String interfaceName = flow.countedOn();
        Address source = slot.key.match().source();
        Prefix group = slot.key.match().destination();
        if (interfaceName != null && source != null && group != null) {
            listener.counted(SourceGroup.of(source, group.address()), interfaceName, slot.packets, slot.bytes);
        }
    }
}
