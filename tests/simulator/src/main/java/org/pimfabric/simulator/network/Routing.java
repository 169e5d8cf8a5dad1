package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.StaticRoute;

/** Stands in for a unicast routing protocol: the cheapest paths over what is up, as static routes. */
public final class Routing {
    private static final long PREFERENCE = 110;

    private final Network network;
    private final Map<Address, List<Node>> anycast = new LinkedHashMap<>();

    Routing(Network network) {
        this.network = network;
    }

    /** Routes an address to the nearest of some routers. */
    public void anycast(Address address, List<Node> owners) {
        anycast.put(address, List.copyOf(owners));
    }

    /** Returns whether every running router can reach every other. */
    public boolean isConnected() {
        List<Node> running = network.nodes().stream().filter(Node::isRunning).toList();
        return !running.isEmpty() && distancesTo(running.subList(0, 1), 0).size() == running.size();
    }

    List<StaticRoute> routesOf(Node node) {
        List<StaticRoute> routes = new ArrayList<>();
        for (Lan lan : network.lans()) {
            List<Node> owners = lan.routers.stream()
                    .filter(Attachment::isUp)
                    .map(Attachment::node)
                    .toList();
            Map<Node, Integer> distances = distancesTo(owners, lan.cost());
            network.families().forEach(family -> addRoute(node, lan.subnet(family), owners, distances, routes));
        }
        anycast.forEach((address, all) -> {
            List<Node> owners = all.stream().filter(Node::isRunning).toList();
            addRoute(node, Prefix.host(address), owners, distancesTo(owners, 0), routes);
        });
        return routes;
    }

    /** Of equal next hops each router has its own favourite, so that routers on one LAN may disagree. */
    private void addRoute(
            Node node, Prefix prefix, List<Node> owners, Map<Node, Integer> distances, List<StaticRoute> routes) {
        Integer distance = distances.get(node);
        if (distance == null || owners.contains(node)) {
            return;
        }
        List<Attachment> nextHops = node.attachments().stream()
                .filter(Attachment::isUp)
                .flatMap(own -> own.lan().routers.stream())
                .filter(next -> next.isUp()
                        && distances.getOrDefault(next.node(), distance)
                                        + next.lan().cost()
                                == distance)
                .toList();
        int place = network.nodes().indexOf(node);
        Attachment next = nextHops.get(place % nextHops.size());
        Family family = prefix.family();
        // An IPv6 next hop may be link-local, or a global address that only the Hello's address list explains.
        routes.add(
                place % 2 == 0
                        ? StaticRoute.of(prefix, next.linkAddress(family), next.name(), PREFERENCE, distance)
                        : StaticRoute.of(prefix, next.address(family), null, PREFERENCE, distance));
    }

    private Map<Node, Integer> distancesTo(List<Node> owners, int lastCost) {
        Map<Node, Integer> distances = new HashMap<>();
        owners.forEach(owner -> distances.put(owner, lastCost));
        for (boolean shortened = true; shortened; ) {
            shortened = false;
            for (Lan lan : network.lans()) {
                shortened |= relax(lan, distances);
            }
        }
        return distances;
    }

    private static boolean relax(Lan lan, Map<Node, Integer> distances) {
        boolean shortened = false;
        for (Attachment near : lan.routers) {
            Integer base = near.isUp() ? distances.get(near.node()) : null;
            for (Attachment far : lan.routers) {
                if (base != null
                        && far.isUp()
                        && base + lan.cost() < distances.getOrDefault(far.node(), Integer.MAX_VALUE)) {
                    distances.put(far.node(), base + lan.cost());
                    shortened = true;
                }
            }
        }
        return shortened;
    }
}
