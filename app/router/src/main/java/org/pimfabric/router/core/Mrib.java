package org.pimfabric.router.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.AnycastRp;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.StaticRoute;

/** The unicast routes that RPF follows: connected subnets, configured routes and learned ones. */
public final class Mrib {
    private static final int MAX_LOCATIONS = 65_536;
    private static final String ANY_INTERFACE = "";

    private final Family family;
    private final Interfaces interfaces;
    private final Map<String, InterfaceConfig> configured = new HashMap<>();
    private final Set<Address> local = new LinkedHashSet<>();
    private final Map<Prefix, InterfaceSet> subnets = new HashMap<>();
    private final Map<Prefix, List<StaticRoute>> routes = new HashMap<>();
    private final Map<Prefix, List<StaticRoute>> learned = new HashMap<>();
    /** Every next hop that a route has ever had, with the interfaces that routes have named for it. */
    private final Map<Address, Set<String>> nextHops = new HashMap<>();
    /** Every length that a subnet or a route has ever had, longest first. */
    private final Set<Integer> prefixLengths = new TreeSet<>(Comparator.reverseOrder());

    private final NavigableMap<Address, RpfWatcher.Target> targets = new TreeMap<>();
    private final Interner<Rpf> answers = new Interner<>();
    /** Which interface a host is on, where several share its subnet. */
    private final Map<Address, Interface> locations = new LinkedHashMap<>();

    private OnLinkSources onLinkSources = new OnLinkSources(InterfaceSet.EMPTY);
    private boolean awaitingHellos;

    Mrib(Family family, Interfaces interfaces) {
        this.family = family;
        this.interfaces = interfaces;
    }

    void configure(RouterConfig config) {
        local.clear();
        routes.clear();
        configured.clear();
        // An address stays ours while its port is down, so that the fabric stays RP.
        for (InterfaceConfig each : config.interfaces()) {
            configured.put(each.name(), each);
            Interface.addressesOf(each, family).stream()
                    .map(InterfaceAddress::address)
                    .filter(address -> !Interface.isIpv6LinkLocal(address))
                    .forEach(local::add);
        }
        for (AnycastRp set : config.anycastRps()) {
            if (set.members().stream().anyMatch(local::contains)) {
                local.add(set.address());
            }
        }
        for (StaticRoute route : config.routes()) {
            if (route.prefix().family() == family) {
                routes.computeIfAbsent(route.prefix(), unused -> new ArrayList<>())
                        .add(route);
                index(route);
            }
        }
        interfacesChanged();
    }

    /** Replaces the routes that a routing protocol has to a prefix; with none, it is withdrawn. */
    public void learn(Prefix prefix, List<StaticRoute> current) {
        if (current.isEmpty()) {
            learned.remove(prefix);
        } else {
            learned.put(prefix, List.copyOf(current));
            current.forEach(this::index);
        }
        Ranges.within(prefix, targets.navigableKeySet()).forEach(this::refresh);
    }

    private void index(StaticRoute route) {
        prefixLengths.add(route.prefix().length());
        nextHops.computeIfAbsent(route.nextHop(), unused -> new HashSet<>())
                .add(Objects.requireNonNullElse(route.interfaceName(), ANY_INTERFACE));
    }

    /** Must follow any change to the interfaces or their addresses. */
    public void interfacesChanged() {
        subnets.clear();
        for (Interface each : interfaces.all()) {
            for (InterfaceAddress address : each.addresses()) {
                if (!Interface.isIpv6LinkLocal(address.address())) {
                    subnets.merge(address.subnet(), each.alone(), InterfaceSet::union);
                }
            }
        }

        onLinkSources = new OnLinkSources(interfaces.all());
        for (Interface each : interfaces.all()) {
            each.setLan(each.addresses().stream()
                    .map(address -> subnets.getOrDefault(address.subnet(), InterfaceSet.EMPTY))
                    .reduce(InterfaceSet.EMPTY, InterfaceSet::union)
                    .with(each));
        }
        subnets.keySet().forEach(subnet -> prefixLengths.add(subnet.length()));

        locations.values().removeIf(on -> !interfaces.all().contains(on));
        refreshAll();
    }

    /** Must follow a neighbour's coming, going or change of addresses. Only watchers whose answer changes hear of it. */
    public void neighborsChanged() {
        boolean nextHopMoved = false;
        for (Interface on : interfaces.all()) {
            for (Address address : on.neighbors().takeChangedAddresses()) {
                nextHopMoved |= mayBeNextHopOn(on, address);
                refresh(address);
            }
        }
        if (nextHopMoved) {
            refreshAll();
        }
    }

    private boolean mayBeNextHopOn(Interface on, Address address) {
        InterfaceSet subnet = interfacesOn(address);
        Set<String> named = nextHops.get(address);
        return named != null
                && (named.contains(on.name())
                        || (named.contains(ANY_INTERFACE) && (subnet.isEmpty() || subnet.contains(on))));
    }

    private void refreshAll() {
        targets.values().forEach(this::refresh);
    }

    private void refresh(Address address) {
        RpfWatcher.Target target = targets.get(address);
        if (target != null) {
            refresh(target);
        }
    }

    /** Touches the watchers whose answer is of a kind. */
    public void touch(Predicate<Rpf> affected) {
        for (RpfWatcher.Target target : targets.values()) {
            if (affected.test(target.rpf)) {
                target.tell();
            }
        }
    }

    /** Returns whether an address is ours. IPv6 link-local ones are not counted: ask their interface. */
    public boolean isLocal(Address address) {
        return local.contains(address);
    }

    /** Returns an address that others can answer (RFC 7761 4.9), one of {@code preferred}'s if it has any. */
    public @Nullable Address reachableAddress(@Nullable Interface preferred) {
        Optional<Address> own = preferred == null
                ? Optional.empty()
                : preferred.addresses().stream()
                        .map(InterfaceAddress::address)
                        .filter(local::contains)
                        .findFirst();
        return own.or(() -> local.stream().findFirst()).orElse(null);
    }

    public Rpf lookup(Address address) {
        if (address.family() != family) {
            return Rpf.NO_ROUTE;
        }
        if (isLocal(address)) {
            return Rpf.LOCAL;
        }
        for (int length : prefixLengths) {
            Prefix prefix = Prefix.of(address, length);
            InterfaceSet connected = subnets.get(prefix);
            if (connected != null) {
                return Rpf.connected(prefix, whereIs(address, connected), address);
            }
            Rpf best = bestOf(
                    learned.getOrDefault(prefix, List.of()),
                    address,
                    bestOf(routes.getOrDefault(prefix, List.of()), address, null));
            if (best != null) {
                return best;
            }
        }
        return Rpf.NO_ROUTE;
    }

    /** Turns the unicast way to an address into the way by which its streams come. */
    public Rpf forSource(Address source, Rpf unicast) {
        return onLinkSources.towardSource(source, unicast);
    }

    public Rpf towardSource(Address source) {
        return forSource(source, lookup(source));
    }

    public InterfaceSet proxies() {
        return onLinkSources.proxies;
    }

    private @Nullable Rpf bestOf(List<StaticRoute> candidates, Address target, @Nullable Rpf soFar) {
        Rpf best = soFar;
        for (StaticRoute route : candidates) {
            InterfaceSet exits = interfacesFor(route);
            if (!exits.isEmpty()) {
                Rpf rpf = Rpf.routed(route, whereIs(route.nextHop(), exits));
                best = best == null || bestFirst(target).compare(rpf, best) < 0 ? rpf : best;
            }
        }
        return best;
    }

    /**
     * A next hop that should speak PIM and does not comes last, and among equal costs one that speaks it comes first.
     * The rest share the targets by highest random weight (RFC 2991 4), so that when one goes only its own move.
     */
    private Comparator<Rpf> bestFirst(Address target) {
        return Comparator.comparing(this::isSilent)
                .thenComparingLong(Rpf::preference)
                .thenComparingLong(Rpf::metric)
                .thenComparing(rpf -> rpf.neighbor() == null)
                .thenComparingLong(rpf -> new SplittableRandom(
                                ((long) target.hashCode() << Integer.SIZE) + Objects.hashCode(rpf.nextHop()))
                        .nextLong());
    }

    private boolean isSilent(Rpf rpf) {
        Interface on = rpf.iface();
        return !awaitingHellos && rpf.neighbor() == null && (on == null || on.speaksPim());
    }

    /** Returns whether an interface, up or not, has the subnet of a connected address. */
    public boolean isConfiguredFor(Rpf connected, String interfaceName) {
        InterfaceConfig config = configured.get(interfaceName);
        return config != null && connected.isOnLinkOf(config);
    }

    /** After a restart a next hop has not failed merely because another has been the first to say Hello. */
    public void setAwaitingHellos(boolean awaiting) {
        awaitingHellos = awaiting;
        refreshAll();
    }

    /** Returns the interfaces of the longest connected subnet that holds a host. */
    public InterfaceSet interfacesOn(Address host) {
        for (int length : prefixLengths) {
            InterfaceSet connected = subnets.get(Prefix.of(host, length));
            if (connected != null) {
                return connected;
            }
        }
        return InterfaceSet.EMPTY;
    }

    /** Notes where a host lives. It matters only where interfaces share the host's subnet. */
    public void locate(Address host, Interface on) {
        InterfaceSet candidates = interfacesOn(host);
        if (candidates.size() < 2 || !candidates.contains(on) || locations.put(host, on) == on) {
            return;
        }
        // The oldest goes, unless a route follows it.
        while (locations.size() > MAX_LOCATIONS + targets.size()) {
            Address oldest = locations.keySet().iterator().next();
            Interface where = requireNonNull(locations.remove(oldest));
            if (targets.containsKey(oldest)) {
                locations.put(oldest, where);
            }
        }

        refresh(host);
        if (nextHops.containsKey(host)) {
            refreshAll();
        }
    }

    private InterfaceSet interfacesFor(StaticRoute route) {
        String name = route.interfaceName();
        if (name != null) {
            Interface named = interfaces.named(name);
            return named == null ? InterfaceSet.EMPTY : named.alone();
        }
        if (route.nextHop().family() != family) {
            return InterfaceSet.EMPTY;
        }
        InterfaceSet onSubnet = interfacesOn(route.nextHop());
        return onSubnet.isEmpty()
                ? interfaces.all().filter(each -> each.neighbors().owning(route.nextHop()) != null)
                : onSubnet;
    }

    private @Nullable Interface whereIs(Address host, InterfaceSet candidates) {
        for (Interface each : candidates) {
            if (candidates.size() == 1 || each.neighbors().owning(host) != null) {
                return each;
            }
        }
        Interface located = locations.get(host);
        return candidates.contains(located) ? located : null;
    }

    private void refresh(RpfWatcher.Target target) {
        Rpf current = shared(lookup(target.address));
        if (!current.equals(target.rpf)) {
            target.rpf = current;
            target.tell();
        }
    }

    RpfWatcher.Target target(Address address) {
        return targets.computeIfAbsent(address, unused -> new RpfWatcher.Target(address, shared(lookup(address))));
    }

    /** The many sources behind one route hold one answer between them. */
    private Rpf shared(Rpf rpf) {
        return rpf.isConnected() ? rpf : answers.intern(rpf);
    }

    void forget(RpfWatcher.Target target) {
        targets.remove(target.address);
    }
}
