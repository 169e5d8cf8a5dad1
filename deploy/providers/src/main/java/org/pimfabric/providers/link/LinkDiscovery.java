package org.pimfabric.providers.link;

import com.google.common.collect.Maps;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.onlab.packet.Ethernet;
import org.onlab.util.SafeRecurringTask;
import org.onlab.util.Tools;
import org.onosproject.core.CoreService;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.Link;
import org.onosproject.net.LinkKey;
import org.onosproject.net.MastershipRole;
import org.onosproject.net.Port;
import org.onosproject.net.device.DeviceEvent;
import org.onosproject.net.device.DeviceListener;
import org.onosproject.net.device.DeviceService;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.link.DefaultLinkDescription;
import org.onosproject.net.link.LinkDescription;
import org.onosproject.net.link.LinkProvider;
import org.onosproject.net.link.LinkProviderRegistry;
import org.onosproject.net.link.LinkProviderService;
import org.onosproject.net.link.LinkService;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketPriority;
import org.onosproject.net.packet.PacketProcessor;
import org.onosproject.net.packet.PacketService;
import org.onosproject.net.provider.AbstractProvider;
import org.onosproject.net.provider.ProviderId;
import org.onosproject.store.serializers.KryoNamespaces;
import org.onosproject.store.service.Serializer;
import org.onosproject.store.service.StorageService;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds links by sending a signed LLDP probe out of every port. All its state belongs to one thread. */
@Component(
        immediate = true,
        service = {})
public final class LinkDiscovery extends AbstractProvider implements LinkProvider {
    private static final Logger LOG = LoggerFactory.getLogger(LinkDiscovery.class);
    private static final Duration PROBE_PERIOD = Duration.ofSeconds(3);
    private static final Duration STALE_AGE = Duration.ofSeconds(10);
    /** A new port's first probes may come before the far end is up, or has its rule to punt them. */
    private static final List<Duration> FIRST_PROBES =
            Stream.of(0, 100, 300, 700, 1500).map(Duration::ofMillis).toList();

    private static final TrafficSelector LLDP =
            DefaultTrafficSelector.builder().matchEthType(Ethernet.TYPE_LLDP).build();

    private final LinkProviderRegistry registry;
    private final DeviceService devices;
    private final PacketService packets;
    private final LinkService links;
    private final Probes probes;
    private final LinkProviderService core;
    private final Map<LinkKey, Long> lastHeardNanos = new HashMap<>();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Tools.groupedThreads("embedded", "links"));
    private final PacketProcessor processor = this::process;
    private final DeviceListener deviceListener = event -> after(Duration.ZERO, () -> changed(event));

    @Activate
    public LinkDiscovery(
            @Reference LinkProviderRegistry registry,
            @Reference DeviceService devices,
            @Reference PacketService packets,
            @Reference CoreService apps,
            @Reference LinkService links,
            @Reference StorageService storage) {
        super(new ProviderId("lldp", "org.pimfabric.providers"));
        this.registry = registry;
        this.devices = devices;
        this.packets = packets;
        this.links = links;
        probes = new Probes(sharedSecret(storage));
        core = registry.register(this);
        packets.addProcessor(processor, PacketProcessor.advisor(0));
        packets.requestPackets(LLDP, PacketPriority.CONTROL, apps.registerApplication("org.pimfabric.providers"));
        devices.addListener(deviceListener);
        after(Duration.ZERO, this::probeAll);
    }

    /** One node of a cluster hears the probes that another sent. */
    private static String sharedSecret(StorageService storage) {
        return storage.<String, String>consistentMapBuilder()
                .withName("embedded-link-secret-v1")
                .withSerializer(Serializer.using(KryoNamespaces.BASIC))
                .build()
                .computeIfAbsent("secret", unused -> UUID.randomUUID().toString())
                .value();
    }

    @Deactivate
    void deactivate() {
        devices.removeListener(deviceListener);
        packets.removeProcessor(processor);
        thread.shutdownNow();
        registry.unregister(this);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // SafeRecurringTask logs failures, and nothing waits for the task.
    private void after(Duration delay, Runnable task) {
        thread.schedule(SafeRecurringTask.wrap(task), delay.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void probeAll() {
        after(PROBE_PERIOD, this::probeAll);
        // A link's probes go to the master of its far end, which may have changed.
        lastHeardNanos.keySet().removeIf(link -> !masters(link.dst().deviceId()));
        for (Link link : links.getActiveLinks()) {
            if (masters(link.dst().deviceId())) {
                lastHeardNanos.putIfAbsent(LinkKey.linkKey(link), System.nanoTime());
            }
        }
        long staleBefore = System.nanoTime() - STALE_AGE.toNanos();
        for (LinkKey link : List.copyOf(Maps.filterValues(lastHeardNanos, heard -> heard - staleBefore < 0)
                .keySet())) {
            LOG.info("No probe has crossed {} for {} s", link, STALE_AGE.toSeconds());
            lastHeardNanos.remove(link);
            core.linkVanished(describe(link));
        }
        devices.getAvailableDevices().forEach(device -> probePortsOf(device.id()));
    }

    private void changed(DeviceEvent event) {
        DeviceId device = event.subject().id();
        switch (event.type()) {
            case PORT_ADDED, PORT_UPDATED, PORT_REMOVED -> {
                ConnectPoint port = new ConnectPoint(device, event.port().number());
                if (event.type() != DeviceEvent.Type.PORT_REMOVED
                        && event.port().isEnabled()) {
                    FIRST_PROBES.forEach(delay -> after(delay, () -> probe(port)));
                } else {
                    forget(port::equals);
                    core.linksVanished(port);
                }
            }
            case DEVICE_ADDED, DEVICE_AVAILABILITY_CHANGED, DEVICE_REMOVED -> {
                if (devices.isAvailable(device)) {
                    FIRST_PROBES.forEach(delay -> after(delay, () -> probePortsOf(device)));
                } else {
                    forget(port -> port.deviceId().equals(device));
                    core.linksVanished(device);
                }
            }
            default -> {}
        }
    }

    private void forget(Predicate<ConnectPoint> gone) {
        lastHeardNanos.keySet().removeIf(link -> gone.test(link.src()) || gone.test(link.dst()));
    }

    private void probePortsOf(DeviceId device) {
        devices.getPorts(device).forEach(port -> probe(new ConnectPoint(device, port.number())));
    }

    private boolean masters(DeviceId device) {
        return devices.getRole(device) == MastershipRole.MASTER;
    }

    private void probe(ConnectPoint port) {
        if (!port.port().isLogical() && isUp(port) && masters(port.deviceId())) {
            packets.emit(new DefaultOutboundPacket(
                    port.deviceId(),
                    DefaultTrafficTreatment.builder().setOutput(port.port()).build(),
                    ByteBuffer.wrap(probes.from(port))));
        }
    }

    private boolean isUp(ConnectPoint point) {
        Port port = devices.getPort(point);
        return port != null && port.isEnabled() && devices.isAvailable(point.deviceId());
    }

    private void process(PacketContext context) {
        Ethernet frame = context.inPacket().parsed();
        if (frame != null && frame.getEtherType() == Ethernet.TYPE_LLDP) {
            context.block();
            probes.senderOf(frame)
                    .ifPresent(sender -> after(
                            Duration.ZERO,
                            () -> heard(
                                    LinkKey.linkKey(sender, context.inPacket().receivedFrom()))));
        }
    }

    private void heard(LinkKey link) {
        // A probe may have been on its way when the port went down.
        if (!isUp(link.src()) || !isUp(link.dst())) {
            return;
        }
        boolean isNew = lastHeardNanos.put(link, System.nanoTime()) == null;
        core.linkDetected(describe(link));
        if (isNew) {
            FIRST_PROBES.forEach(delay -> after(delay, () -> probe(link.dst())));
        }
    }

    private static LinkDescription describe(LinkKey link) {
        return new DefaultLinkDescription(link.src(), link.dst(), Link.Type.DIRECT);
    }
}
