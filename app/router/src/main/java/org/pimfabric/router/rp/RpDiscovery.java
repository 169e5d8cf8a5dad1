package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.HelloProtocol;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.view.BsrView;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RpView;

/** RFC 7761's RP(G) for one address family. An embedded RP comes first (RFC 3956 7.1), then {@link RpTable} decides. */
public final class RpDiscovery {
    private final Context context;
    private final Runnable onChange;
    private final BootstrapProtocol bootstrap;
    private final AutoRpListener autoRp;
    private Map<Mapping, Long> configuredSince = Map.of();
    private Map<Mapping, RpSet.Lease> learned = Map.of();
    private Set<Mapping> mappings = Set.of();
    private RpTable table = new RpTable(List.of());
    private Set<Address> rps = Set.of();
    private boolean embedded = true;

    /** {@code onChange} runs when a mapping has come, gone or changed, and not when one is only refreshed. */
    public RpDiscovery(Context context, HelloProtocol link, Transmitter transmitter, Runnable onChange) {
        this.context = context;
        this.onChange = onChange;
        this.bootstrap = new BootstrapProtocol(context, link, transmitter, this::update);
        this.autoRp = new AutoRpListener(context, this::update);
    }

    public void reconfigure() {
        RpConfig config = context.config().rp();
        Map<Mapping, Long> configured = new LinkedHashMap<>();
        for (StaticRp rp : config.staticRps()) {
            for (Prefix groups : rp.groups()) {
                if (groups.family() == context.family() && rp.address().family() == context.family()) {
                    Mapping mapping = Mapping.configured(groups, rp);
                    configured.put(mapping, configuredSince.getOrDefault(mapping, context.now()));
                }
            }
        }
        configuredSince = configured;
        boolean embeddedChanged = embedded != config.embeddedRp() && context.family() == Family.IPV6;
        embedded = config.embeddedRp();
        bootstrap.reconfigure();
        autoRp.reconfigure();
        if (rebuild("the configuration changed") || embeddedChanged) {
            onChange.run();
        }
    }

    /** Tells the domain that we are no longer a candidate RP or the BSR. Call it while the interfaces are still up. */
    public void shutDown() {
        bootstrap.stop();
    }

    /** Returns null for a group that has no RP, as SSM and link-scope groups never do. */
    public @Nullable Address rp(Address group) {
        if (!canHaveRp(group)) {
            return null;
        }
        Address own = embeddedIn(group);
        if (own != null) {
            return own;
        }
        Mapping mapping = table.lookup(group);
        return mapping == null ? null : mapping.rp();
    }

    /** Returns the mapping that gives a group its RP. */
    public @Nullable RpView view(Address group) {
        if (!canHaveRp(group)) {
            return null;
        }
        Address own = embeddedIn(group);
        if (own != null) {
            return RpView.of(Prefix.of(group, EmbeddedRp.RANGE_LENGTH), own, RpView.Origin.EMBEDDED, 0, null, 0, null);
        }
        Mapping mapping = table.lookup(group);
        return mapping == null ? null : viewOf(mapping);
    }

    /** Returns every RP that is known, but for embedded ones, which are countless. */
    public Set<Address> rps() {
        return rps;
    }

    public List<RpView> views() {
        return mappings.stream()
                .filter(Mapping::sparse)
                .sorted(Comparator.comparing(Mapping::groups).thenComparing(Mapping::rp))
                .map(this::viewOf)
                .collect(Collectors.toList());
    }

    /** Returns the scopes in which a BSR has been heard or we are a candidate. */
    public List<BsrView> bsrs() {
        return bootstrap.zones().stream().filter(Zone::isActive).map(Zone::view).collect(Collectors.toList());
    }

    public void receive(Interface on, IpPacket packet, Bootstrap message) {
        bootstrap.receive(on, packet, message);
    }

    public void receive(Interface on, IpPacket packet, CandidateRpAdvertisement advertisement) {
        if (context.mrib().isLocal(packet.destination())) {
            bootstrap.receive(on, advertisement);
        } else {
            context.counters().dropped(on, "not-the-bsr");
        }
    }

    /** Takes a packet to Auto-RP's discovery group that has passed the RPF check. */
    public void receiveAutoRp(Interface on, IpPacket packet) {
        autoRp.receive(on, packet);
    }

    public void neighborStarted(Neighbor neighbor, Address previousDr) {
        bootstrap.neighborStarted(neighbor, previousDr);
    }

    private boolean canHaveRp(Address group) {
        return group.family() == context.family() && group.isRoutableGroup() && !context.isSsm(group);
    }

    private @Nullable Address embeddedIn(Address group) {
        return embedded ? EmbeddedRp.of(group) : null;
    }

    private RpView viewOf(Mapping mapping) {
        RpSet.Lease lease = learned.get(mapping);
        long now =
                lease == null ? context.now() : context.hearing().routerLinks().now();
        long since = lease != null ? lease.since : requireNonNull(configuredSince.get(mapping));
        Long expires = lease == null || lease.deadline == Timers.NEVER ? null : lease.deadline - now;
        return RpView.of(
                mapping.groups(),
                mapping.rp(),
                mapping.origin(),
                mapping.priority(),
                lease == null ? null : lease.learnedFrom,
                now - since,
                expires);
    }

    private void update(String cause) {
        if (rebuild(cause)) {
            onChange.run();
        }
    }

    /** Gathers the mappings of every source, and returns whether they differ from those in use. */
    private boolean rebuild(String cause) {
        learned = new LinkedHashMap<>();
        bootstrap.zones().forEach(zone -> zone.stored().addMappingsTo(learned::put));
        autoRp.leases().forEach(lease -> learned.put(Mapping.fromAutoRp(lease), lease));
        Set<Mapping> current = new LinkedHashSet<>(configuredSince.keySet());
        current.addAll(learned.keySet());
        if (current.equals(mappings)) {
            return false;
        }
        mappings.stream().filter(old -> !current.contains(old)).forEach(old -> record(old, "no longer ", cause));
        current.stream().filter(each -> !mappings.contains(each)).forEach(each -> record(each, "", cause));
        mappings = current;
        table = new RpTable(current);
        Set<Address> addresses = current.stream()
                .filter(Mapping::sparse)
                .map(Mapping::rp)
                .collect(Collectors.toCollection(TreeSet::new));
        rps = Collections.unmodifiableSet(addresses);
        return true;
    }

    private void record(Mapping mapping, String negation, String cause) {
        String change = mapping.sparse()
                ? mapping.rp() + " is " + negation + "an RP for " + mapping.groups()
                : mapping.groups() + " is " + negation
                        + (mapping.origin() == RpView.Origin.BSR ? "for BIDIR-PIM" : "denied by Auto-RP");
        context.journal().record(EventView.Kind.RP, null, null, null, change, cause);
    }
}
