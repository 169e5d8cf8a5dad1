package org.pimfabric.diagnosis.explain;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.CounterView;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.InterfaceView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.MembershipView;
import org.pimfabric.router.view.NeighborView;
import org.pimfabric.router.view.RouteView;
import org.pimfabric.router.view.RouterView;
import org.pimfabric.router.view.RpfView;

/** The group in question, and what every walk needs to know about it. It lasts for one turn on the event loop. */
final class Group {
    private static final int MOST_ADDRESSES_LISTED = 4;

    final RouterView router;
    final FabricView fabric;
    final RouterConfig config;
    final Address address;
    final GroupMode mode;
    final List<MembershipView> memberships;

    /** Those of the group's family that have ever refused anything. */
    final List<LimitView> limits;

    /** Those that run the group's family, by name. */
    final Map<String, InterfaceView> interfaces = new LinkedHashMap<>();

    private final List<NeighborView> neighbors;
    private final List<CounterView> drops;

    Group(RouterView router, FabricView fabric, RouterConfig config, Address address) {
        this.router = router;
        this.fabric = fabric;
        this.config = config;
        this.address = address;
        mode = router.modeOf(address);
        memberships = router.membershipsOf(address);
        neighbors = router.neighbors();
        limits = router.limits().stream()
                .filter(each -> each.refused() > 0 && each.family() == address.family())
                .collect(Collectors.toList());
        drops = router.counters().stream()
                .filter(each -> each.kind() == CounterView.Kind.DROPPED && each.family() == address.family())
                .collect(Collectors.toList());
        for (InterfaceView each : router.interfaces()) {
            if (each.addresses().get(0).family() == address.family()) {
                interfaces.put(each.config().name(), each);
            }
        }
    }

    static boolean isDr(InterfaceView view) {
        return view.addresses().get(0).address().equals(view.dr());
    }

    /** Lists a few addresses, and counts the rest. */
    static String some(List<Address> addresses) {
        int rest = addresses.size() - MOST_ADDRESSES_LISTED;
        String few = addresses.stream()
                .limit(MOST_ADDRESSES_LISTED)
                .map(Address::toString)
                .collect(Collectors.joining(", "));
        return rest > 0 ? few + " and " + rest + " more" : few;
    }

    RpfView towardSource(Address source) {
        return router.towardSource(SourceGroup.of(source, address));
    }

    boolean isDense() {
        return mode == GroupMode.DENSE;
    }

    /** The proxy interfaces that are up, as text; empty if there is none. */
    String proxies() {
        return interfaces.values().stream()
                .map(InterfaceView::config)
                .filter(InterfaceConfig::proxy)
                .map(InterfaceConfig::name)
                .collect(Collectors.joining(" and "));
    }

    String hostProtocol() {
        return address.family() == Family.IPV4 ? "IGMP" : "MLD";
    }

    String stream(@Nullable Address source) {
        return "(" + (source == null ? "*" : source) + ", " + address + ")";
    }

    List<MembershipView> membershipsOn(String name) {
        return memberships.stream()
                .filter(each -> each.interfaceName().equals(name))
                .collect(Collectors.toList());
    }

    Stream<NeighborView> neighborsOn(String name) {
        return neighbors.stream()
                .filter(each ->
                        each.interfaceName().equals(name) && each.address().family() == address.family());
    }

    /** The addresses of the neighbors on an interface, as text; empty if there is none. */
    String routersOn(String name) {
        return some(neighborsOn(name).map(NeighborView::address).collect(Collectors.toList()));
    }

    /** (S,G) and then (*,G), as far as they exist. */
    List<RouteView> routesFor(@Nullable Address source) {
        return Stream.concat(
                        Stream.ofNullable(source == null ? null : router.route(source, address)),
                        Stream.ofNullable(router.route(null, address)))
                .collect(Collectors.toList());
    }

    Optional<InterfaceConfig> settingsOf(@Nullable String name) {
        return Optional.ofNullable(interfaces.get(name)).map(InterfaceView::config);
    }

    Optional<Edge> edge(String name) {
        return fabric.edges().stream().filter(each -> each.name().equals(name)).findFirst();
    }

    /** Says why an interface is down, in words that follow "because". */
    String whyDown(String name) {
        return edge(name)
                .map(edge -> switchFault(edge)
                        .orElse(
                                fabric.topology()
                                                .switches()
                                                .contains(edge.port().device())
                                        ? "port " + edge.port() + " is down or does not exist"
                                        : "its switch " + edge.port().device() + " is not connected to ONOS"))
                .orElse("it has only just been configured");
    }

    /** Returns why an edge cannot be up on its switch, whatever the state of its port. */
    Optional<String> switchFault(Edge edge) {
        String device = edge.port().device();
        if (!SwitchPolicy.isOpenFlow(device)) {
            return Optional.of("its device " + device + " is not an OpenFlow switch, and cannot be used");
        }
        return fabric.unusedSwitches().stream()
                .filter(unused -> unused.device().equals(device))
                .map(unused -> "its switch " + Objects.requireNonNullElse(unused.name(), device) + " is not used: "
                        + unused.reason())
                .findFirst()
                .or(() -> Optional.ofNullable(fabric.refusalFor(edge))
                        .map(refusal -> "its switch " + Objects.requireNonNullElse(fabric.nameOf(device), device)
                                + " is without the rules that pass PIM and memberships to the router: " + refusal));
    }

    boolean hasDropped(String reason) {
        return drops.stream().anyMatch(each -> each.name().equals(reason));
    }

    /** A sentence about the messages dropped on an interface, with a space before it; or nothing. */
    String dropsOn(String name) {
        String counts = drops.stream()
                .filter(each -> each.interfaceName().equals(name))
                .map(each -> each.count() + " " + each.name())
                .collect(Collectors.joining(", "));
        return counts.isEmpty() ? "" : " Messages dropped on " + name + " may be the cause: " + counts + ".";
    }
}
