package org.pimfabric.southbound.topology;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.topology.Fingerprint;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Supervision;
import org.pimfabric.fabric.topology.Topology;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what to believe of the switches and links. Losing sight of something is no reason to give it up: only a port
 * that a reachable switch reports down, probes that are lost, or the end of the hold time are.
 *
 * <p>Its clock moves by one interval at each {@link #tick}, so time in which the controller did not run does not count.
 */
public final class FabricWatch {
    private static final Logger LOG = LoggerFactory.getLogger(FabricWatch.class);

    /** How long every link of an unreachable switch must be down or dark before the switch is taken for dead. */
    static final long DEATH_MILLIS = 2_000;

    /** Sends probes, each of which {@link #probeHeard} gets back if it arrives. */
    public interface Prober {
        void probe(Port from, boolean echo, long token, long round);

        void probe(String device, long token, long round);
    }

    private final Prober prober;
    private final Consumer<Network> listener;
    private final long secret;
    private final Map<String, WatchedSwitch> switches = new TreeMap<>();
    private final Map<Link, WatchedLink> links = new TreeMap<>();
    private final Map<Long, WatchedLink> byToken = new HashMap<>();
    private final Map<String, List<WatchedLink>> bySwitch = new HashMap<>();
    private Supervision settings = Supervision.DEFAULT;
    private Edges edges = Edges.NONE;
    private Network believed = Network.EMPTY;
    private long now;
    private long round;

    /** Starts from what an earlier leader believed, with every switch unreachable. Probes carry the secret. */
    public FabricWatch(Network earlier, long secret, Prober prober, Consumer<Network> listener) {
        this.secret = secret;
        this.prober = prober;
        this.listener = listener;
        Topology topology = earlier.topology();
        for (String device : topology.switches()) {
            NetworkReading.Connected facts = new NetworkReading.Connected();
            earlier.portsUp().stream()
                    .filter(port -> port.device().equals(device))
                    .forEach(facts.portsUp::add);
            facts.speeds.putAll(
                    Maps.filterKeys(topology.speeds(), port -> port.device().equals(device)));
            facts.name = earlier.names().get(device);
            facts.abilities = topology.abilitiesOf(device);
            switches.put(device, new WatchedSwitch(device, facts, now));
        }
        topology.links().forEach(this::watch);
        links.values().stream()
                .filter(each -> topology.suspected().contains(each.link))
                .forEach(WatchedLink::suspect);
    }

    public void configure(Supervision changed, Edges changedEdges) {
        settings = changed;
        edges = changedEdges;
    }

    /** Returns the milliseconds until the next tick is due. */
    public long interval() {
        return settings.probeInterval();
    }

    public void tick() {
        now += interval();
        probeAll();
        review();
    }

    public void read(NetworkReading reading) {
        reading.switches.forEach(
                (device, facts) -> switches.computeIfAbsent(device, first -> new WatchedSwitch(device, facts, now)));
        List<WatchedSwitch> doubted = new ArrayList<>(switches.values());
        doubted.removeIf(each -> !each.read(reading.switches.get(each.device), now, round));
        forgetLinks(each -> reading.barred.contains(each.link) || reading.barred.contains(each.link.reversed()));
        reading.links.stream()
                .filter(link -> !links.containsKey(link) && !reading.barred.contains(link.reversed()))
                .forEach(this::watch);
        Set<Port> listedPorts = new HashSet<>();
        reading.links.forEach(link -> listedPorts.add(link.from()));
        forgetLinks(each -> listedPorts.contains(each.link.from()) && !reading.links.contains(each.link));
        links.values().forEach(each -> each.listed = reading.links.contains(each.link));
        if (!doubted.isEmpty()) {
            probeAll();
        }
        review();
    }

    /** Forgets a switch that the operator has removed from ONOS, or that may not be used any more. */
    public void remove(String device) {
        giveUp(device);
        review();
    }

    /** Takes any sign that a switch's packets reach the controller. */
    public void heardFrom(String device) {
        WatchedSwitch heard = switches.get(device);
        if (heard != null) {
            heard.heard(now);
        }
    }

    public void probeHeard(Port at, long token, long sentInRound) {
        WatchedSwitch hearer = switches.get(at.device());
        WatchedLink crossed = byToken.get(token);
        if (hearer == null || sentInRound > round) {
            return;
        }
        boolean changed = !hearer.isReachable(now);
        if (crossed != null && at.equals(crossed.link.to())) {
            crossed.heard(sentInRound, now);
            changed |= witness(crossed.from, sentInRound) || !crossed.isUp();
        } else if (crossed != null && at.equals(crossed.link.from())) {
            crossed.heard(sentInRound, now);
            reverseOf(crossed).ifPresent(back -> back.heard(sentInRound, now));
        } else if (token != Fingerprint.add(secret, at.device())) {
            return;
        }
        hearer.heard(now);
        if (witness(hearer, sentInRound) || changed) {
            review();
        }
    }

    /** Notes that a switch has done the controller's bidding in a round, and returns whether that changes any belief. */
    private boolean witness(WatchedSwitch answering, long inRound) {
        answering.witnessedRound = Math.max(answering.witnessedRound, inRound);
        boolean changed = answering.judgePorts(now);
        for (WatchedLink each : bySwitch.getOrDefault(answering.device, List.of())) {
            changed |= each.judgeProbes(round);
        }
        return changed;
    }

    private boolean isProbing() {
        return settings.probesLinks() && !edges.all().isEmpty();
    }

    private void probeAll() {
        round++;
        if (!isProbing()) {
            switches.values().forEach(each -> each.heard(now));
            return;
        }
        links.values().stream()
                .filter(each -> each.from.isReachable(now)
                        && each.from.portsUp.contains(each.link.from())
                        && isInner(each.link))
                .forEach(this::probe);
        switches.values().stream()
                .filter(WatchedSwitch::isConnected)
                .forEach(each -> prober.probe(each.device, Fingerprint.add(secret, each.device), round));
    }

    private void probe(WatchedLink each) {
        if (each.to.isReachable(now)) {
            each.probed(WatchedLink.Way.DIRECT, round);
            prober.probe(each.link.from(), false, each.token, round);
        } else if (each.to.facts.abilities.echoes()) {
            each.probed(WatchedLink.Way.OUT_TO_ECHO, round);
            reverseOf(each).ifPresent(back -> back.probed(WatchedLink.Way.BACK_FROM_ECHO, round));
            prober.probe(each.link.from(), true, each.token, round);
        }
    }

    private Optional<WatchedLink> reverseOf(WatchedLink each) {
        return Optional.ofNullable(links.get(each.link.reversed()));
    }

    private boolean isInner(Link link) {
        return !edges.hasPort(link.from()) && !edges.hasPort(link.to());
    }

    private void review() {
        switches.values().forEach(each -> each.judgePorts(now));
        links.values().forEach(each -> each.review(now, round, isProbing() && isInner(each.link)));
        forgetLinks(each ->
                isInner(each.link) ? !each.isUp() && now - each.vouchedAt() > settings.holdTime() : !each.listed);
        List.copyOf(switches.values()).forEach(this::reviewHold);
        Network current = belief();
        if (!current.equals(believed)) {
            logChanges(believed.topology(), current.topology());
            believed = current;
            listener.accept(current);
        }
    }

    private void reviewHold(WatchedSwitch each) {
        List<WatchedLink> own = bySwitch.getOrDefault(each.device, List.of());
        if (each.isReachable(now)) {
            each.reachedAt = now;
        }
        boolean mayForward = own.isEmpty() || own.stream().anyMatch(WatchedLink::seemsToWork);
        if (each.isReachable(now) || (mayForward && leadsToAnEdge(each))) {
            each.aliveAt = now;
        }
        if (each.isConnected()) {
            return;
        }
        if (now - each.aliveAt >= DEATH_MILLIS) {
            LOG.warn(
                    "{} is taken for dead: it is unreachable, and no working link joins it to an interface",
                    each.device);
            giveUp(each.device);
        } else if (now - each.reachedAt >= settings.holdTime()) {
            LOG.warn("{} is given up: it has been unreachable for {} s", each.device, settings.holdTime() / 1000);
            giveUp(each.device);
        }
    }

    /** A switch that leads to no interface carries no stream. Before the first configuration, any may. */
    private boolean leadsToAnEdge(WatchedSwitch start) {
        Set<String> withEdges =
                edges.all().stream().map(edge -> edge.port().device()).collect(Collectors.toSet());
        Set<String> found = new HashSet<>(Set.of(start.device));
        Deque<String> unvisited = new ArrayDeque<>(found);
        while (!unvisited.isEmpty() && !withEdges.contains(unvisited.element())) {
            bySwitch.getOrDefault(unvisited.remove(), List.of()).stream()
                    .flatMap(each -> Stream.of(each.from.device, each.to.device))
                    .filter(found::add)
                    .forEach(unvisited::add);
        }
        return withEdges.isEmpty() || !unvisited.isEmpty();
    }

    private void giveUp(String device) {
        forgetLinks(each -> each.from.device.equals(device) || each.to.device.equals(device));
        switches.remove(device);
        bySwitch.remove(device);
    }

    private void watch(Link link) {
        WatchedSwitch from = switches.get(link.from().device());
        WatchedSwitch to = switches.get(link.to().device());
        if (from != null && to != null) {
            long token = Fingerprint.add(secret, link.toString());
            WatchedLink watched = new WatchedLink(link, from, to, token, now);
            links.put(link, watched);
            byToken.put(token, watched);
            List.of(from, to)
                    .forEach(end -> bySwitch.computeIfAbsent(end.device, none -> new ArrayList<>())
                            .add(watched));
        }
    }

    private void forgetLinks(Predicate<WatchedLink> which) {
        for (WatchedLink each : links.values().stream().filter(which).collect(Collectors.toList())) {
            links.remove(each.link);
            byToken.remove(each.token);
            List.of(each.from, each.to)
                    .forEach(end ->
                            Objects.requireNonNull(bySwitch.get(end.device)).remove(each));
        }
    }

    private Network belief() {
        Set<Port> portsUp = new HashSet<>();
        Map<Port, Long> speeds = new HashMap<>();
        Map<String, String> names = new HashMap<>();
        Map<String, Long> connections = new HashMap<>();
        for (WatchedSwitch each : switches.values()) {
            portsUp.addAll(each.portsUp);
            speeds.putAll(each.facts.speeds);
            Optional.ofNullable(each.facts.name).ifPresent(name -> names.put(each.device, name));
            if (each.isReachable(now)) {
                connections.put(each.device, each.facts.connection);
            }
        }
        Topology topology = Topology.of(
                        switches.keySet(),
                        Maps.filterValues(links, WatchedLink::isUp).keySet())
                .withSuspected(Maps.filterValues(links, each -> each.isUp() && each.isSuspected())
                        .keySet())
                .withUnreachable(Sets.difference(switches.keySet(), connections.keySet()))
                .withAbilities(Maps.transformValues(switches, each -> each.facts.abilities))
                .withSpeeds(speeds);
        return Network.of(topology, portsUp, names, connections);
    }

    private static void logChanges(Topology before, Topology after) {
        Sets.difference(after.unreachable(), before.unreachable())
                .forEach(device -> LOG.warn("{} is unreachable, and is presumed to forward as it was told", device));
        Sets.difference(before.unreachable(), after.unreachable()).stream()
                .filter(after.switches()::contains)
                .forEach(device -> LOG.info("{} is reachable", device));
        Sets.difference(after.suspected(), before.suspected())
                .forEach(link -> LOG.warn("The link {} seems to carry nothing, and is avoided", link));
        Sets.intersection(before.suspected(), after.soundLinks())
                .forEach(link -> LOG.info("The link {} carries packets again", link));
    }
}
