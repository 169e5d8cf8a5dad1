package org.pimfabric.southbound.topology;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Device;
import org.onosproject.net.LinkKey;
import org.onosproject.net.config.basics.BasicLinkConfig;
import org.onosproject.net.driver.Driver;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.pipeline.PipelineKind;

/** The OpenFlow switches and links as ONOS had them at one moment. What it lacks may only be out of its sight. */
public final class NetworkReading {
    private static final long KILOBITS_PER_MEGABIT = 1_000;
    private static final String OPENFLOW_SCHEME = "of";

    /** A switch that is connected and has a master. */
    static final class Connected {
        final Set<Port> portsUp = new HashSet<>();
        final Map<Port, Long> speeds = new HashMap<>();

        @Nullable
        String name;

        long connection;
        boolean oneTable;
        boolean failover;
    }

    final Map<String, Connected> switches = new TreeMap<>();
    final Set<Link> links = new TreeSet<>();

    /** The links that netcfg does not allow. */
    final Set<Link> barred = new HashSet<>();

    private final Map<String, Driver> drivers = new HashMap<>();

    NetworkReading() {}

    /** May block. {@code connections} counts how often each switch has come, gone or changed master. */
    public static NetworkReading of(Onos onos, Map<String, Long> connections, Set<String> withoutFailover) {
        NetworkReading reading = new NetworkReading();
        for (Device device : onos.devices().getAvailableDevices()) {
            String id = device.id().toString();
            if (OPENFLOW_SCHEME.equals(device.id().uri().getScheme())
                    && onos.mastership().getMasterFor(device.id()) != null) {
                Driver driver = onos.drivers().getDriver(device.id());
                Connected read = readPorts(onos, device);
                read.connection = connections.getOrDefault(id, 0L);
                read.oneTable = PipelineKind.of(driver) == PipelineKind.OFDPA;
                read.failover = !read.oneTable && !withoutFailover.contains(id);
                String name = device.annotations().value(AnnotationKeys.NAME);
                read.name = id.equals(name) ? null : name;
                reading.switches.put(id, read);
                reading.drivers.put(id, driver);
            }
        }
        onos.links()
                .getActiveLinks()
                .forEach(link -> reading.links.add(Link.of(portOf(link.src()), portOf(link.dst()))));
        for (LinkKey link : onos.netcfg().getSubjects(LinkKey.class, BasicLinkConfig.class)) {
            BasicLinkConfig config = onos.netcfg().getConfig(link, BasicLinkConfig.class);
            if (config != null && !config.isAllowed()) {
                reading.barred.add(Link.of(portOf(link.src()), portOf(link.dst())));
            }
        }
        return reading;
    }

    private static Connected readPorts(Onos onos, Device device) {
        Connected read = new Connected();
        for (var port : onos.devices().getPorts(device.id())) {
            Port place = Port.of(device.id().toString(), port.number().toLong());
            if (port.isEnabled()) {
                read.portsUp.add(place);
            }
            if (port.portSpeed() > 0) {
                read.speeds.put(place, port.portSpeed() * KILOBITS_PER_MEGABIT);
            }
        }
        return read;
    }

    public Map<String, Driver> drivers() {
        return Collections.unmodifiableMap(drivers);
    }

    public static Port portOf(ConnectPoint point) {
        return Port.of(point.elementId().toString(), point.port().toLong());
    }
}
