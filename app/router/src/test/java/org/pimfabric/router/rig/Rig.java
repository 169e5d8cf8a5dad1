package org.pimfabric.router.rig;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.router.Router;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.CounterView;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RouterView;

/** One router and a switch that obeys its entries at once. The switch reports no counters unless told to. */
public final class Rig {
    /** The preference and the metric of {@link #route}'s routes, and so of the router's Asserts. */
    public static final long PREFERENCE = 110;

    public static final long METRIC = 20;
    public static final int DATA_TTL = 32;

    private record Rule(SourceGroup stream, String interfaceName) {}

    private record Count(long packets, long bytes) {}

    public final Addresses addresses;
    public final Clock clock;
    private final Router router;
    private final Map<String, Lan> lans = new LinkedHashMap<>();
    private final Map<SourceGroup, ForwardingEntry> entries = new HashMap<>();
    private final Map<Rule, Count> counts = new LinkedHashMap<>();
    private final List<Lan> dataLeftOn = new ArrayList<>();
    private RouterConfig config = RouterConfig.builder().build();
    private int sequence;

    public Rig(Family family) {
        addresses = new Addresses(family);
        router = new Router(new Output(), new Random(1), 0);
        clock = new Clock(router);
    }

    /** Adds an interface that is up, on the /24 of its address. */
    public Lan lan(String name, String address) {
        Lan lan = new Lan(this, name, address);
        lans.put(name, lan);
        List<InterfaceConfig> interfaces = new ArrayList<>(config.interfaces());
        interfaces.add(lan.defaultConfig());
        configure(builder -> builder.interfaces(interfaces));
        lan.comesUp();
        return lan;
    }

    public RouterConfig config() {
        return config;
    }

    /** Changes the configuration, live. */
    public void configure(UnaryOperator<RouterConfig.Builder> change) {
        config = change.apply(config.toBuilder()).build();
        act(running -> running.configure(config));
    }

    /** Sets or replaces the route to a prefix. */
    public void route(String prefix, Station nextHop) {
        route(prefix, nextHop, METRIC);
    }

    public void route(String prefix, Station nextHop, long metric) {
        List<StaticRoute> routes = routesExcept(addresses.prefix(prefix));
        routes.add(StaticRoute.of(addresses.prefix(prefix), nextHop.address(), null, PREFERENCE, metric));
        configure(builder -> builder.routes(routes));
    }

    public void removeRoute(String prefix) {
        configure(builder -> builder.routes(routesExcept(addresses.prefix(prefix))));
    }

    private List<StaticRoute> routesExcept(Prefix prefix) {
        List<StaticRoute> routes = new ArrayList<>(config.routes());
        routes.removeIf(route -> route.prefix().equals(prefix));
        return routes;
    }

    /** Makes an address the only static RP, for 239/8. */
    public void rp(Address address) {
        RpConfig rp = config.rp().toBuilder()
                .staticRps(List.of(StaticRp.of(address, List.of(addresses.prefix("239.0.0.0/8")))))
                .build();
        configure(builder -> builder.rp(rp));
    }

    /** Returns a data packet unlike any before it. */
    public IpPacket packet(Address source, Address group) {
        byte[] payload = ByteBuffer.allocate(100).putInt(++sequence).array();
        return UdpDatagram.of(5000, 5000, payload).toPacket(source, group, DATA_TTL);
    }

    public RouterView view() {
        return router.view();
    }

    public @Nullable ForwardingEntry entry(Address source, Address group) {
        return entries.get(SourceGroup.of(source, group));
    }

    public int runningTimers() {
        return router.runningTimers();
    }

    public int entryCount() {
        return entries.size();
    }

    /** Returns how many packets the router has dropped on a link, by reason. */
    public Map<String, Long> drops(Lan lan) {
        Map<String, Long> drops = new HashMap<>();
        view().counters().stream()
                .filter(each -> each.kind() == CounterView.Kind.DROPPED
                        && each.interfaceName().equals(lan.name()))
                .forEach(each -> drops.merge(each.name(), each.count(), Long::sum));
        return drops;
    }

    /** Returns the journal's events of one kind, each as "change: cause". */
    public List<String> timeline(EventView.Kind kind) {
        return view().events(0).stream()
                .filter(event -> event.kind() == kind)
                .map(event -> event.change() + ": " + event.cause())
                .toList();
    }

    /** Forgets what the router has sent so far. */
    public void clearLogs() {
        lans.values().forEach(Lan::clearLog);
    }

    /** Hands the router the counters of its rules, as one poll of the switch does. */
    public void reportCounters() {
        act(running -> new LinkedHashMap<>(counts)
                .forEach((rule, count) ->
                        running.counted(rule.stream(), rule.interfaceName(), count.packets(), count.bytes())));
    }

    /** Does anything to the router, and then lets it and the stations finish what takes no time. */
    public void act(Consumer<Router> event) {
        event.accept(router);
        router.flush();
        clock.advance(0);
    }

    /** Takes a frame from a station, and returns the links on which data left because of it. */
    List<Lan> arrive(Lan on, EthernetFrame frame) {
        int before = dataLeftOn.size();
        Punt punt = carriesData(frame) ? switchData(on, frame) : Punt.MISSED;
        if (punt != null) {
            act(running -> running.receive(on.name(), frame.toBytes(), punt));
        }
        return List.copyOf(dataLeftOn.subList(before, dataLeftOn.size()));
    }

    private @Nullable Punt switchData(Lan on, EthernetFrame frame) {
        IpPacket packet = frame.ipPacket().value();
        Rule rule = new Rule(SourceGroup.of(packet.source(), packet.destination()), on.name());
        if (!counts.containsKey(rule)) {
            return Punt.MISSED;
        }
        counts.compute(rule, (key, old) -> new Count(old.packets() + 1, old.bytes() + frame.toBytes().length));
        ForwardingEntry entry = entries.get(rule.stream());
        if (!on.name().equals(entry.iif())) {
            return null;
        }
        entry.bridged().forEach(name -> emit(name, frame));
        if (packet.ttl() > 1) {
            entry.routed()
                    .forEach(name -> emit(
                            name,
                            EthernetFrame.of(frame.destination(), lans.get(name).mac(), 0, packet.decremented())));
        }
        return entry.copyToRouter() ? Punt.COPIED : null;
    }

    private void emit(String interfaceName, EthernetFrame frame) {
        Lan lan = lans.get(interfaceName);
        if (carriesData(frame)) {
            dataLeftOn.add(lan);
        }
        lan.carry(frame);
    }

    private static boolean carriesData(EthernetFrame frame) {
        return frame.ipPacket()
                .toOptional()
                .filter(packet -> packet.protocol() == IpProtocol.UDP
                        && packet.destination().isRoutableGroup())
                .isPresent();
    }

    private final class Output implements RouterOutput {
        @Override
        public void send(String interfaceName, byte[] frame) {
            emit(interfaceName, EthernetFrame.decode(frame).value());
        }

        @Override
        public void forward(SourceGroup stream, @Nullable ForwardingEntry entry) {
            entries.compute(stream, (key, old) -> entry);
            for (String name : lans.keySet()) {
                if (entry != null && (name.equals(entry.iif()) || entry.dropOn().contains(name))) {
                    counts.putIfAbsent(new Rule(stream, name), new Count(0, 0));
                } else {
                    counts.remove(new Rule(stream, name));
                }
            }
        }
    }
}
