package org.pimfabric.southbound.topology;

import com.google.common.collect.Maps;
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
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.pipeline.PipelineKind;

/** The OpenFlow switches and links as ONOS had them at one moment. What it lacks may only be out of its sight. */
public final class NetworkReading {
    private static final long KILOBITS_PER_MEGABIT = 1_000;
    private static final Map<String, String> OUTDATED = Map.of("OF_10", "1.0", "OF_11", "1.1", "OF_12", "1.2");

    /** A switch that is connected and has a master. */
    static final class Connected {
        final Set<Port> portsUp = new HashSet<>();
        final Map<Port, Long> speeds = new HashMap<>();

        @Nullable
        String name;

        long connection;
        boolean ofdpa;

        /** Its maker, hardware and software. */
        String model = "";

        /** The version of OpenFlow that it speaks, if that is too old. */
        @Nullable
        String outdatedProtocol;

        /** Set once it is admitted. */
        Abilities abilities = Abilities.ALL;
    }

    final Map<String, Connected> switches = new TreeMap<>();
    final Set<Link> links = new TreeSet<>();

    /** The links that netcfg does not allow. */
    final Set<Link> barred = new HashSet<>();

    private final Map<String, Driver> drivers = new HashMap<>();

    NetworkReading() {}

    /** May block. {@code connections} counts how often each switch has come, gone or changed master. */
    public static NetworkReading of(Onos onos, Map<String, Long> connections) {
        NetworkReading reading = new NetworkReading();
        for (Device device : onos.devices().getAvailableDevices()) {
            String id = device.id().toString();
            if (SwitchPolicy.isOpenFlow(id) && onos.mastership().getMasterFor(device.id()) != null) {
                Driver driver = onos.drivers().getDriver(device.id());
                Connected read = readPorts(onos, device);
                read.connection = connections.getOrDefault(id, 0L);
                read.ofdpa = PipelineKind.of(driver) == PipelineKind.OFDPA;
                read.model = device.manufacturer() + " / " + device.hwVersion() + " / " + device.swVersion();
                read.outdatedProtocol = outdatedProtocolOf(device);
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

    /** Returns the version of OpenFlow that a switch speaks if that is older than 1.3, and otherwise null. */
    public static @Nullable String outdatedProtocolOf(Device device) {
        String protocol = device.annotations().value(AnnotationKeys.PROTOCOL);
        return protocol == null ? null : OUTDATED.get(protocol);
    }

    /** Returns the reading as if only some of the switches were connected. */
    NetworkReading only(Set<String> devices) {
        NetworkReading part = new NetworkReading();
        part.switches.putAll(Maps.filterKeys(switches, devices::contains));
        part.drivers.putAll(Maps.filterKeys(drivers, devices::contains));
        part.links.addAll(links);
        part.barred.addAll(barred);
        return part;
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
