package org.pimfabric.onos.services;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.onlab.packet.VlanId;
import org.onosproject.mcast.api.McastRoute;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.HostId;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.StaticJoin;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The sinks that other apps have added to the multicast route service, and the joins that serve them. */
final class Sinks {
    private static final Logger LOG = LoggerFactory.getLogger(Sinks.class);

    private final Map<McastRoute, Map<HostId, Set<ConnectPoint>>> byRoute = new LinkedHashMap<>();
    private Set<ConnectPoint> unserved = Set.of();

    /** Returns whether others' sinks of the route have changed. */
    boolean update(McastRoute route, Map<HostId, Set<ConnectPoint>> sinks) {
        Map<HostId, Set<ConnectPoint>> others = new HashMap<>();
        sinks.forEach((host, points) -> {
            if (!host.equals(PublishedRoute.US) && !points.isEmpty()) {
                others.put(host, Set.copyOf(points));
            }
        });
        return others.isEmpty() ? byRoute.remove(route) != null : !others.equals(byRoute.put(route, others));
    }

    /** Returns the joins by interface name. */
    Map<String, List<StaticJoin>> joinsOn(List<Edge> edges) {
        Map<Port, List<Edge>> byPort = edges.stream().collect(Collectors.groupingBy(Edge::port));
        Map<String, List<StaticJoin>> joins = new HashMap<>();
        Set<ConnectPoint> lacking = new HashSet<>();
        byRoute.forEach((route, sinks) -> joinFor(route)
                .ifPresent(join -> sinks.forEach((host, points) -> {
                    for (ConnectPoint point : points) {
                        Port port = Port.of(
                                point.elementId().toString(), point.port().toLong());
                        Optional<Edge> edge = edgeOf(host, byPort.getOrDefault(port, List.of()));
                        if (edge.isPresent()) {
                            joins.computeIfAbsent(edge.get().name(), unused -> new ArrayList<>())
                                    .add(join);
                        } else if (lacking.add(point) && !unserved.contains(point)) {
                            LOG.warn(
                                    "The multicast sink at {} is not served: no PIM interface there has its VLAN",
                                    point);
                        }
                    }
                })));
        unserved = lacking;
        return joins;
    }

    /** The service takes any addresses, and some apps write 0.0.0.0 for "any source". */
    private static Optional<StaticJoin> joinFor(McastRoute route) {
        Address group = Address.of(route.group().toOctets());
        Address source = route.source()
                .map(each -> Address.of(each.toOctets()))
                .filter(each -> !each.isUnspecified())
                .orElse(null);
        boolean valid = source == null || (source.isUnicast() && source.family() == group.family());
        return valid ? Optional.of(StaticJoin.of(source, group)) : Optional.empty();
    }

    /** A sink that is only a port names no VLAN, so it means the untagged interface there, or the only one. */
    private static Optional<Edge> edgeOf(HostId host, List<Edge> onPort) {
        if (host.equals(HostId.NONE) && onPort.size() == 1) {
            return Optional.of(onPort.get(0));
        }
        int vlan = host.vlanId().equals(VlanId.NONE)
                ? Edge.UNTAGGED
                : host.vlanId().toShort();
        return onPort.stream().filter(edge -> edge.vlan() == vlan).findFirst();
    }
}
