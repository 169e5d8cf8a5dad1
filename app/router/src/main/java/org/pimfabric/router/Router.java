package org.pimfabric.router;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Journal;
import org.pimfabric.router.core.ListeningClock;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.RouterView;

/**
 * One multicast router, for IPv4 and IPv6. One thread drives it: {@link #advanceTo} the present, then any number of
 * events, then {@link #flush}, which is what lets a batch of events share Join/Prune messages and switch updates.
 */
public final class Router {
    private static final int ETHER_TYPE_OFFSET = 12;

    private final Timers timers;
    private final Map<Family, FamilyRouter> families = new EnumMap<>(Family.class);
    private final Set<String> linksUp = new HashSet<>();
    private final RouterView view;
    private final Set<String> outOfContact = new LinkedHashSet<>();
    private RouterConfig config = RouterConfig.builder().build();

    /** Starts a router with no interfaces. Times are milliseconds on any clock that does not go back. */
    public Router(RouterOutput output, Random random, long now) {
        timers = new Timers(now);
        Journal journal = new Journal(timers);
        for (Family family : Family.values()) {
            families.put(family, new FamilyRouter(new Context(family, timers, random, journal), output));
        }
        view = new RouterSnapshots(families, journal);
    }

    /** Applies a configuration. State that it does not concern stays as it is. */
    public void configure(RouterConfig changed) {
        config = changed;
        inEachFamily(family -> family.configure(changed, linksUp));
        List.copyOf(outOfContact).forEach(this::contactLost);
    }

    /**
     * Takes over the entries that an earlier run left in the switches; call it before any interface is up. Each way
     * out stays until a receiver claims it, or until one and a half Join periods after the last interface came up.
     */
    public void adopt(Map<SourceGroup, ForwardingEntry> entries) {
        inEachFamily(family -> family.adopt(entries));
    }

    /** Says whether an interface's port is up. It is remembered for an interface that is not configured yet. */
    public void linkChanged(String interfaceName, boolean up) {
        if (!up) {
            outOfContact.remove(interfaceName);
        }
        if (up ? linksUp.add(interfaceName) : linksUp.remove(interfaceName)) {
            config.interfaces().stream()
                    .filter(each -> each.name().equals(interfaceName))
                    .forEach(each -> inEachFamily(family -> family.linkChanged(each, up)));
        }
    }

    /**
     * Says that nothing can be heard or sent on an interface that is up. Its neighbors, members and Joins are held
     * until {@link #contactRegained}, or until it goes down.
     */
    public void contactLost(String interfaceName) {
        outOfContact.add(interfaceName);
        inEachFamily(family -> family.contactLost(interfaceName));
    }

    /** If packets were lost and not only late, the router repeats its Hello and Joins there, and queries the hosts. */
    public void contactRegained(String interfaceName, boolean packetsWereLost) {
        outOfContact.remove(interfaceName);
        inEachFamily(family -> family.contactRegained(interfaceName, packetsWereLost));
    }

    /** As {@link #advanceTo}, over a time in which the router did not run. It counts against no holdtime. */
    public void resumeAt(long now) {
        List<ListeningClock> clocks = new ArrayList<>();
        families.values()
                .forEach(family -> clocks.addAll(family.context.hearing().allClocks()));
        clocks.forEach(ListeningClock::stop);
        try {
            advanceTo(now);
        } finally {
            clocks.forEach(ListeningClock::start);
        }
    }

    /** Replaces the routes that a unicast routing protocol has to a prefix; an empty list withdraws it. */
    public void learnRoutes(Prefix prefix, List<StaticRoute> routes) {
        FamilyRouter family = familyRouter(prefix.family());
        family.context.mrib().learn(prefix, routes);
        family.settle();
    }

    /** Replaces the joins that other applications ask for, by interface name. They count as static joins. */
    public void requestJoins(Map<String, List<StaticJoin>> joins) {
        for (FamilyRouter family : families.values()) {
            family.services.membership.request(joins);
            family.settle();
        }
    }

    /** Takes an Ethernet frame without its VLAN tag. A bad one is dropped and counted. */
    public void receive(String interfaceName, byte[] frame, Punt punt) {
        boolean ipv6 = frame.length >= ETHER_TYPE_OFFSET + 2
                && ((frame[ETHER_TYPE_OFFSET] & 0xff) << 8 | (frame[ETHER_TYPE_OFFSET + 1] & 0xff))
                        == EthernetFrame.IPV6;
        FamilyRouter family = familyRouter(ipv6 ? Family.IPV6 : Family.IPV4);
        family.receive(interfaceName, frame, punt);
        family.settle();
    }

    /** Takes the cumulative counters of a stream's rule on an interface. */
    public void counted(SourceGroup stream, String interfaceName, long packets, long bytes) {
        FamilyRouter family = familyRouter(stream.group().family());
        family.counted(stream, interfaceName, packets, bytes);
        family.settle();
    }

    /** Moves the clock, and runs and flushes each moment's timers as it passes. */
    public void advanceTo(long now) {
        while (timers.fireNext(now)) {
            families.values().forEach(FamilyRouter::settle);
            if (timers.nextDeadline() > timers.now()) {
                flush();
            }
        }
    }

    /** Returns when {@link #advanceTo} is next due, or {@link Long#MAX_VALUE}. */
    public long nextDeadline() {
        return timers.nextDeadline();
    }

    /** Gives out the forwarding entries and Join/Prune messages that the events since the last flush have caused. */
    public void flush() {
        families.values().forEach(FamilyRouter::flush);
    }

    /** Leaves the network in good order: prunes every tree, resigns as RP and BSR, and says goodbye on each link. */
    public void shutDown() {
        families.values().forEach(FamilyRouter::withdraw);
        configure(RouterConfig.builder().build());
        flush();
    }

    /** Prunes and forgets the routes of a group, or of all groups for null. */
    public void clearRoutes(@Nullable Address group) {
        inEachFamily(family -> family.clearRoutes(group));
    }

    /** Forgets what hosts have asked of a group, or of all groups for null, and asks them again. */
    public void clearMemberships(@Nullable Address group) {
        inEachFamily(family -> {
            if (group == null || group.family() == family.context.family()) {
                family.services.membership.clear(group);
            }
        });
    }

    /** Forgets the neighbours on an interface, or on all for null, until their next Hello. */
    public void clearNeighbors(@Nullable String interfaceName) {
        inEachFamily(family -> family.context
                .interfaces()
                .all()
                .filter(on -> interfaceName == null || on.name().equals(interfaceName))
                .forEach(on -> family.services.link.dropNeighbors(on, "the operator cleared it")));
    }

    /** Forgets the BSRs and RPs that were learned from the network, until they are next announced. */
    public void clearRps() {
        inEachFamily(family -> family.services.rps.clear());
    }

    public void clearCounters() {
        families.values().forEach(family -> family.context.counters().clear());
    }

    public RouterView view() {
        return view;
    }

    /** Returns how many timers run, which shows whether state has drained. */
    public int runningTimers() {
        return timers.running();
    }

    private FamilyRouter familyRouter(Family family) {
        return Objects.requireNonNull(families.get(family));
    }

    private void inEachFamily(Consumer<FamilyRouter> event) {
        for (FamilyRouter family : families.values()) {
            event.accept(family);
            family.settle();
        }
    }
}
