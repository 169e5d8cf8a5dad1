package org.pimfabric.southbound.topology;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.onosproject.net.AnnotationKeys;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.Device;
import org.onosproject.net.driver.Driver;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.southbound.Onos;
import org.pimfabric.southbound.pipeline.PipelineKind;

/** The OpenFlow switches as ONOS saw them at one moment. */
@AutoValue
public abstract class Network {
    public static final Network EMPTY = new AutoValue_Network(Topology.EMPTY, Set.of(), Map.of(), Map.of());

    private static final long KILOBITS_PER_MEGABIT = 1_000;
    private static final String OPENFLOW_SCHEME = "of";

    public abstract Topology topology();

    public abstract Set<Port> portsUp();

    /** The names that the operator gave to switches. */
    public abstract Map<String, String> names();

    public abstract Map<String, Driver> drivers();

    /** May block. */
    public static Network read(Onos onos, Set<String> withoutFailover) {
        List<String> switches = new ArrayList<>();
        Set<Port> portsUp = new HashSet<>();
        Map<Port, Long> speeds = new HashMap<>();
        Map<String, String> names = new HashMap<>();
        Map<String, Driver> drivers = new HashMap<>();
        for (Device device : onos.devices().getAvailableDevices()) {
            if (!OPENFLOW_SCHEME.equals(device.id().uri().getScheme())) {
                continue;
            }
            String id = device.id().toString();
            switches.add(id);
            drivers.put(id, onos.drivers().getDriver(device.id()));
            for (var port : onos.devices().getPorts(device.id())) {
                Port place = Port.of(id, port.number().toLong());
                if (port.isEnabled()) {
                    portsUp.add(place);
                }
                if (port.portSpeed() > 0) {
                    speeds.put(place, port.portSpeed() * KILOBITS_PER_MEGABIT);
                }
            }
            String name = device.annotations().value(AnnotationKeys.NAME);
            if (name != null && !name.equals(id)) {
                names.put(id, name);
            }
        }
        List<Link> links = new ArrayList<>();
        onos.links().getActiveLinks().forEach(link -> links.add(Link.of(portOf(link.src()), portOf(link.dst()))));
        // A port is known to be down before its link is.
        links.removeIf(link -> !portsUp.contains(link.from()) || !portsUp.contains(link.to()));
        Set<String> ofdpa = new HashSet<>(switches);
        ofdpa.removeIf(id -> PipelineKind.of(Objects.requireNonNull(drivers.get(id))) != PipelineKind.OFDPA);
        Set<String> failover = new HashSet<>(switches);
        failover.removeAll(withoutFailover);
        failover.removeAll(ofdpa);
        Topology topology = Topology.of(switches, links)
                .withFailover(failover)
                .withOneTable(ofdpa)
                .withSpeeds(speeds);
        return new AutoValue_Network(topology, Set.copyOf(portsUp), Map.copyOf(names), Map.copyOf(drivers));
    }

    public static Port portOf(ConnectPoint point) {
        return Port.of(point.elementId().toString(), point.port().toLong());
    }
}
