package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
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
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.NeighborView;

/** RFC 5059: checks the messages that arrive, and keeps a {@link Zone} for each scope and our candidacies in it. */
final class BootstrapProtocol implements Zone.Listener {
    private static final int MOST_ZONES = 256;

    private final Context context;
    private final Transmitter transmitter;
    private final BootstrapSender sender;
    private final Consumer<String> onChange;
    private final Map<Scope, Zone> zones = new LinkedHashMap<>();
    private List<Advertiser> advertisers = List.of();
    private List<CandidateRp> candidateRps = List.of();
    /** When the protocol first had an interface to run on. */
    private @Nullable Long startedAt;

    /** {@code onChange} is given the cause whenever the mappings may have changed. */
    BootstrapProtocol(Context context, HelloProtocol link, Transmitter transmitter, Consumer<String> onChange) {
        this.context = context;
        this.transmitter = transmitter;
        this.sender = new BootstrapSender(context, link);
        this.onChange = onChange;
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
        zones.clear();
        startedAt = null;
    }

    void receive(Interface on, IpPacket packet, Bootstrap message) {
        Scope scope = Scope.of(message);
        if (scope == null) {
            context.counters().dropped(on, "bootstrap-bad-scope");
            return;
        }
        boolean flooded = packet.destination().equals(context.family().allPimRouters()) && !message.noForward();
        String refusal = refusal(on, packet, message, scope);
        if (refusal == null) {
            refusal = flooded
                    ? refusalOfFlooded(on, packet.source(), message)
                    : refusalOfPriming(on, packet, message, scope);
        }
        if (refusal == null) {
            if (!open(scope).receive(on, message, flooded)) {
                context.counters().dropped(on, "bootstrap-not-preferred");
            }
        } else if (!isEcho(scope, message)) {
            context.counters().dropped(on, refusal);
        }
    }

    void receive(Interface on, CandidateRpAdvertisement advertisement) {
        if (on.config().bsrBorder()) {
            context.counters().dropped(on, "bsr-border");
        } else {
            collect(advertisement, reason -> context.counters().dropped(on, reason));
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
    public void mappingsChanged(String cause) {
        onChange.accept(cause);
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
        zone.stop();
        zones.remove(zone.scope());
        assignAdvertisers();
        onChange.accept(zone.scope() + " expired");
    }

    /** RFC 5059 3.1.3, but for the checks that depend on how the message was sent. */
    private @Nullable String refusal(Interface on, IpPacket packet, Bootstrap message, Scope scope) {
        if (!context.config().rp().bsr()) {
            return "bsr-disabled";
        }
        if (on.config().bsrBorder()) {
            return "bsr-border";
        }
        if (on.neighbors().owning(packet.source()) == null) {
            return "bootstrap-not-from-neighbor";
        }
        if (scope.endsAt(on)) {
            return "bootstrap-scope-boundary";
        }
        if (!RpSet.isDomainWide(message.bsr()) || context.mrib().isLocal(message.bsr())) {
            return "bootstrap-bad-bsr";
        }
        return zones.size() >= MOST_ZONES && !zones.containsKey(scope) ? "too-many-scope-zones" : null;
    }

    private @Nullable String refusalOfFlooded(Interface on, Address from, Bootstrap message) {
        Rpf rpf = context.mrib().lookup(message.bsr());
        if (rpf.nextHop() == null) {
            return "bootstrap-no-route-to-bsr";
        }
        return Objects.equals(rpf.neighbor(), on.neighbors().owning(from)) ? null : "bootstrap-not-from-rpf-neighbor";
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
    private void collect(CandidateRpAdvertisement advertisement, Consumer<String> refuse) {
        List<EncodedGroup> ranges = advertisement.groups().isEmpty()
                ? List.of(EncodedGroup.of(context.family().allGroups()))
                : advertisement.groups();
        for (EncodedGroup range : ranges) {
            Optional<Zone> zone = zones.values().stream()
                    .filter(each -> each.isElected() && each.scope().contains(range.range()))
                    .max(Comparator.comparingInt(each -> each.scope().narrowness()));
            if (!RpSet.isDomainWide(advertisement.rp()) || !RpSet.isGroupRange(range.range())) {
                refuse.accept("bad-rp-mapping");
            } else if (zone.isEmpty()) {
                refuse.accept("not-the-bsr");
            } else if (!zone.get().addCandidateRp(advertisement, range)) {
                refuse.accept("too-many-rp-mappings");
            }
        }
        zones.values().forEach(Zone::announceNews);
    }

    private void deliver(Address bsr, CandidateRpAdvertisement advertisement) {
        if (context.mrib().isLocal(bsr)) {
            collect(advertisement, counted -> {});
        } else {
            transmitter.sendRouted(
                    advertisement.rp(), bsr, advertisement, IpPacket.DEFAULT_TTL, IpPacket.NETWORK_CONTROL);
        }
    }

    private Zone open(Scope scope) {
        Zone zone = zones.get(scope);
        if (zone == null) {
            zone = new Zone(context, scope, sender, this);
            zones.put(scope, zone);
            assignAdvertisers();
        }
        return zone;
    }

    /** Gives each candidacy an advertiser in each zone, and leaves alone those that it has. */
    private void assignAdvertisers() {
        List<Advertiser> retired = new ArrayList<>(advertisers);
        List<Advertiser> current = new ArrayList<>();
        for (Zone zone : zones.values()) {
            for (CandidateRp candidacy : candidateRps) {
                Advertiser advertiser = retired.stream()
                        .filter(old -> old.zone() == zone && old.candidacy().equals(candidacy))
                        .findFirst()
                        .orElseGet(() -> new Advertiser(context, candidacy, zone, this::deliver));
                retired.remove(advertiser);
                advertiser.choose(zones.keySet());
                current.add(advertiser);
            }
        }
        advertisers = current;
        for (Advertiser old : retired) {
            old.stop(advertisersIn(old.zone())
                    .filter(each ->
                            each.candidacy().address().equals(old.candidacy().address()))
                    .flatMap(each -> each.ranges().stream())
                    .collect(Collectors.toSet()));
        }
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
