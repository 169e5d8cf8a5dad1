package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.CandidateRp;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.HelloProtocol;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.RpInformant;
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.NeighborView;

/** RFC 5059: checks the messages that arrive, and keeps a {@link Zone} for each scope and our candidacies in it. */
final class BootstrapProtocol implements Zone.Listener {

    private final Context context;
    private final Transmitter transmitter;
    private final BootstrapSender sender;
    private final Mappings mappings;
    private final Map<Scope, Zone> zones = new LinkedHashMap<>();

    /** Who pays for each zone that we know only from its messages. */
    private final Map<Scope, RpInformant> announcers = new HashMap<>();

    private List<Advertiser> advertisers = List.of();
    private List<CandidateRp> candidateRps = List.of();
    /** When the protocol first had an interface to run on. */
    private @Nullable Long startedAt;

    BootstrapProtocol(Context context, HelloProtocol link, Transmitter transmitter, Mappings mappings) {
        this.context = context;
        this.transmitter = transmitter;
        this.sender = new BootstrapSender(context, link);
        this.mappings = mappings;
    }

    Collection<Zone> zones() {
        return zones.values();
    }

    void reconfigure() {
        RpConfig config = context.config().rp();
        if (!config.bsr()) {
            stop();
            return;
        }
        if (startedAt == null
                && context.config().interfaces().stream()
                        .anyMatch(each ->
                                !Interface.addressesOf(each, context.family()).isEmpty())) {
            startedAt = context.now();
        }
        candidateRps = config.candidateRps().stream()
                .filter(each -> isOurs(each.address(), "RP"))
                .distinct()
                .collect(Collectors.toList());
        Map<Scope, CandidateBsr> candidacies = new LinkedHashMap<>();
        for (CandidateBsr each : config.candidateBsrs()) {
            Prefix groups = each.scope();
            Scope scope = groups == null ? Scope.global(context.family()) : Scope.zone(groups);
            if (scope != null && isOurs(each.address(), "BSR")) {
                candidacies.put(scope, each);
            }
        }
        open(Scope.global(context.family()));
        candidacies.keySet().forEach(this::open);
        candidacies.keySet().forEach(this::stopCharging);
        assignAdvertisers();
        zones.forEach((scope, zone) -> zone.configure(candidacies.get(scope)));
    }

    /** Withdraws our candidacies and forgets everything. */
    void stop() {
        candidateRps = List.of();
        assignAdvertisers();
        for (Zone zone : zones.values()) {
            zone.resign();
            zone.stop();
        }
        List.copyOf(zones.keySet()).forEach(this::stopCharging);
        zones.clear();
        startedAt = null;
    }

    /** Removes what some informants have said, and the zones that this leaves empty. */
    void forget(Predicate<RpInformant> distrusted, String cause) {
        for (Zone zone : List.copyOf(zones.values())) {
            zone.forget(distrusted, cause);
            RpInformant announcer = announcers.get(zone.scope());
            if (announcer != null && !zone.isActive() && distrusted.test(announcer)) {
                close(zone);
            }
        }
        assignAdvertisers();
    }

    void receive(Interface on, IpPacket packet, Bootstrap message) {
        Scope scope = Scope.of(message);
        if (scope == null) {
            context.counters().dropped(on, "bootstrap-bad-scope");
            return;
        }
        boolean flooded = packet.destination().equals(context.family().allPimRouters()) && !message.noForward();
        Neighbor from = on.neighbors().owning(packet.source());
        RpInformant informant =
                context.policy().bsr(on, from == null ? packet.source() : from.address(), message.bsr(), scope::endsAt);
        String refusal = refusal(informant, from, message);
        if (refusal == null) {
            refusal = flooded ? refusalOfFlooded(from, message) : refusalOfPriming(on, packet, message, scope);
        }
        if (refusal != null) {
            if (!isEcho(scope, message)) {
                context.counters().dropped(on, refusal);
            }
        } else if (admitsZone(scope, informant) && !open(scope).receive(informant, message, flooded)) {
            context.counters().dropped(on, "bootstrap-not-preferred");
        }
    }

    void receive(Interface on, CandidateRpAdvertisement advertisement) {
        RpInformant informant = context.policy().candidateRp(on, advertisement.rp());
        if (context.gate().admits(informant)) {
            collect(advertisement, informant);
        }
    }

    /** RFC 5059 3.5. */
    void neighborStarted(Neighbor neighbor, Address previousDr) {
        boolean ourTurn = previousDr.equals(neighbor.address())
                ? wouldBeDrWithout(neighbor)
                : previousDr.equals(neighbor.on().address());
        if (ourTurn) {
            zones.forEach((scope, zone) ->
                    zone.stored().fragments().forEach(fragment -> sender.prime(neighbor, scope, fragment)));
        }
    }

    @Override
    public void bsrChanged(Zone zone) {
        advertisersIn(zone).forEach(Advertiser::restart);
    }

    /** There are no RPs that an incomplete list could displace, so ours need not wait for the second message. */
    @Override
    public void electedWithoutRps(Zone zone) {
        advertisersIn(zone).forEach(Advertiser::advertise);
    }

    @Override
    public void expired(Zone zone) {
        close(zone);
        assignAdvertisers();
        mappings.commit(zone.scope() + " expired");
    }

    /** RFC 5059 3.1.3, but for the checks that depend on how the message was sent. */
    private @Nullable String refusal(RpInformant informant, @Nullable Neighbor from, Bootstrap message) {
        if (!context.config().rp().bsr()) {
            return "bsr-disabled";
        }
        if (from == null) {
            return "bootstrap-not-from-neighbor";
        }
        if (!RpSet.isDomainWide(message.bsr()) || context.mrib().isLocal(message.bsr())) {
            return "bootstrap-bad-bsr";
        }
        return informant.refusal();
    }

    private @Nullable String refusalOfFlooded(@Nullable Neighbor from, Bootstrap message) {
        Rpf rpf = context.mrib().lookup(message.bsr());
        if (rpf.nextHop() == null) {
            return "bootstrap-no-route-to-bsr";
        }
        return rpf.neighbor() == from ? null : "bootstrap-not-from-rpf-neighbor";
    }

    /** No-Forward and unicast messages skip the RPF check, and so are good only for a router that has just started. */
    private @Nullable String refusalOfPriming(Interface on, IpPacket packet, Bootstrap message, Scope scope) {
        Address to = packet.destination();
        if (!to.equals(context.family().allPimRouters())
                && !on.hasAddress(to)
                && !context.mrib().isLocal(to)) {
            return "bootstrap-bad-destination";
        }
        Zone zone = zones.get(scope);
        boolean starting = startedAt != null && context.now() - startedAt <= BsrTimes.period(context);
        boolean first = zone == null || !zone.hasAccepted() || zone.stored().isPartOfLatest(message);
        return starting && first ? null : "bootstrap-after-startup";
    }

    /** Each neighbour sends every message back to us (RFC 5059 3.4), which is no fault to count. */
    private boolean isEcho(Scope scope, Bootstrap message) {
        Zone zone = zones.get(scope);
        return zone != null && zone.stored().isPartOfLatest(message);
    }

    /** RFC 5059 3.3: each range goes to the narrowest scope that holds it, of those that we are BSR of. */
    private void collect(CandidateRpAdvertisement advertisement, @Nullable RpInformant informant) {
        List<Zone> elected = zones.values().stream().filter(Zone::isElected).collect(Collectors.toList());
        List<EncodedGroup> ranges = advertisement.groups().isEmpty()
                ? List.of(EncodedGroup.of(context.family().allGroups()))
                : advertisement.groups();
        for (EncodedGroup range : ranges) {
            Optional<Zone> zone = elected.stream()
                    .filter(each -> each.scope().contains(range.range()))
                    .max(Comparator.comparingInt(each -> each.scope().narrowness()));
            boolean sound = RpSet.isDomainWide(advertisement.rp()) && RpSet.isGroupRange(range.range());
            if (sound && zone.isPresent()) {
                zone.get().addCandidateRp(advertisement, range, informant);
            } else if (informant != null) {
                context.counters().dropped(informant.on(), sound ? "not-the-bsr" : "bad-rp-mapping");
            }
        }
        elected.forEach(Zone::announceNews);
    }

    private void deliver(Address bsr, CandidateRpAdvertisement advertisement) {
        if (context.mrib().isLocal(bsr)) {
            collect(advertisement, null);
        } else {
            transmitter.sendRouted(
                    advertisement.rp(), bsr, advertisement, IpPacket.DEFAULT_TTL, IpPacket.NETWORK_CONTROL);
        }
    }

    private boolean admitsZone(Scope scope, RpInformant informant) {
        if (zones.containsKey(scope)) {
            return true;
        }
        boolean admitted = context.gate().admits(LimitView.Kind.SCOPE_ZONES, informant, 1);
        if (admitted) {
            announcers.put(scope, informant);
        }
        return admitted;
    }

    private void stopCharging(Scope scope) {
        context.gate().release(LimitView.Kind.SCOPE_ZONES, announcers.remove(scope), 1);
    }

    private void close(Zone zone) {
        zone.stop();
        zones.remove(zone.scope());
        stopCharging(zone.scope());
    }

    private Zone open(Scope scope) {
        Zone zone = zones.get(scope);
        if (zone == null) {
            zone = new Zone(context, scope, sender, mappings, this);
            zones.put(scope, zone);
            assignAdvertisers();
        }
        return zone;
    }

    /** Gives each candidacy an advertiser in each zone, and leaves alone those that it has. */
    private void assignAdvertisers() {
        Map<List<Object>, Advertiser> retired = new LinkedHashMap<>();
        advertisers.forEach(old -> retired.put(List.of(old.zone(), old.candidacy()), old));
        Map<Prefix, Optional<Scope>> smallestScopes = new HashMap<>();
        List<Advertiser> current = new ArrayList<>();
        for (Zone zone : zones.values()) {
            for (CandidateRp candidacy : candidateRps) {
                Advertiser advertiser = Objects.requireNonNullElseGet(
                        retired.remove(List.of(zone, candidacy)),
                        () -> new Advertiser(context, candidacy, zone, this::deliver));
                advertiser.choose(range -> smallestScopes.computeIfAbsent(range, this::smallestScope));

                current.add(advertiser);
            }
        }
        advertisers = current;
        for (Advertiser old : retired.values()) {
            old.stop(advertisersIn(old.zone())
                    .filter(each ->
                            each.candidacy().address().equals(old.candidacy().address()))
                    .flatMap(each -> each.ranges().stream())
                    .collect(Collectors.toSet()));
        }
    }

    private Optional<Scope> smallestScope(Prefix range) {
        return zones.keySet().stream()
                .filter(scope -> scope.contains(range))
                .max(Comparator.comparingInt(Scope::narrowness));
    }

    private Stream<Advertiser> advertisersIn(Zone zone) {
        return advertisers.stream().filter(each -> each.zone() == zone);
    }

    private boolean isOurs(Address address, String role) {
        boolean ours = context.mrib().isLocal(address);
        if (!ours && address.family() == context.family()) {
            context.journal()
                    .record(
                            EventView.Kind.RP,
                            null,
                            null,
                            null,
                            address + " is not a candidate " + role,
                            "no interface has that address");
        }
        return ours;
    }

    /** RFC 7761 4.3.2's election, among the others. */
    private boolean wouldBeDrWithout(Neighbor excluded) {
        Interface on = excluded.on();
        List<NeighborView> rivals = on.neighbors().all().stream()
                .filter(each -> each != excluded)
                .map(each -> each.view(context.now()))
                .collect(Collectors.toList());
        boolean byPriority = rivals.stream().allMatch(rival -> rival.drPriority() != null);
        return rivals.stream().allMatch(rival -> {
            int order = byPriority ? Long.compare(on.config().drPriority(), requireNonNull(rival.drPriority())) : 0;
            return order != 0 ? order > 0 : on.address().compareTo(rival.address()) > 0;
        });
    }
}
