package org.pimfabric.onos.services;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onlab.packet.IpAddress;
import org.onosproject.mcast.api.McastRoute;
import org.onosproject.mcast.api.McastRouteData;
import org.onosproject.mcast.api.MulticastRouteService;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.HostId;
import org.onosproject.net.PortNumber;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** One of our streams in the multicast route service. Others may add sources and sinks to the same route. */
final class PublishedRoute {
    /** Our sources and sinks are filed under this host, which tells them from others'. Its bytes spell "PIMFa". */
    static final HostId US = HostId.hostId("02:50:49:4D:46:61/None");

    private final MulticastRouteService service;
    private final McastRoute route;

    PublishedRoute(MulticastRouteService service, SourceGroup stream) {
        this.service = service;
        this.route = new McastRoute(ip(stream.source()), ip(stream.group()), McastRoute.Type.PIM);
    }

    static boolean isOurs(McastRoute route, McastRouteData data) {
        return route.source().isPresent()
                && (data.sources().containsKey(US) || data.sinks().containsKey(US));
    }

    static SourceGroup streamOf(McastRoute route) {
        return SourceGroup.of(
                Address.of(route.source().orElseThrow().toOctets()),
                Address.of(route.group().toOctets()));
    }

    /** The service keeps the sets that it is given and changes them, so each call gets its own. */
    void show(ForwardingEntry entry, List<Edge> edges) {
        Set<ConnectPoint> sources = points(edges, name -> name.equals(entry.iif()));
        Set<ConnectPoint> sinks = points(
                edges, name -> entry.routed().contains(name) || entry.bridged().contains(name));
        service.add(route);
        McastRouteData data = service.routeData(route);
        Set<ConnectPoint> oldSources = data == null ? Set.of() : ours(data.sources());
        Set<ConnectPoint> oldSinks = data == null ? Set.of() : ours(data.sinks());
        if (!oldSources.equals(sources)) {
            if (!oldSources.isEmpty()) {
                service.removeSources(route, US, new HashSet<>(oldSources));
            }
            service.addSources(route, US, sources);
        }
        if (!sinks.containsAll(oldSinks)) {
            // The service can only remove all of a host's sinks.
            service.removeSink(route, US);
        }
        if (!oldSinks.equals(sinks)) {
            service.addSinks(route, US, sinks);
        }
    }

    void remove() {
        // Asking for the data of a route that is not there would put a warning in ONOS's log.
        McastRouteData data = service.getRoutes().contains(route) ? service.routeData(route) : null;
        if (data == null || !isOurs(route, data)) {
            return;
        }
        if (Stream.concat(data.sources().keySet().stream(), data.sinks().keySet().stream())
                .allMatch(US::equals)) {
            service.remove(route);
        } else {
            service.removeSink(route, US);
            service.removeSources(route, US, new HashSet<>(ours(data.sources())));
        }
    }

    static ConnectPoint pointOf(Edge edge) {
        return new ConnectPoint(
                DeviceId.deviceId(edge.port().device()),
                PortNumber.portNumber(edge.port().number()));
    }

    private static Set<ConnectPoint> ours(Map<HostId, Set<ConnectPoint>> byHost) {
        return Set.copyOf(byHost.getOrDefault(US, Set.of()));
    }

    private static Set<ConnectPoint> points(List<Edge> edges, Predicate<String> named) {
        return edges.stream()
                .filter(edge -> named.test(edge.name()))
                .map(PublishedRoute::pointOf)
                .collect(Collectors.toCollection(HashSet::new));
    }

    private static IpAddress ip(Address address) {
        return IpAddress.valueOf(
                address.family() == Family.IPV4 ? IpAddress.Version.INET : IpAddress.Version.INET6, address.toBytes());
    }
}
