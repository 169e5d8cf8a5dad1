package org.pimfabric.router;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.HelloProtocol;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Ranges;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.dense.DenseMode;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.link.Wire;
import org.pimfabric.router.membership.Membership;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.rp.RpDiscovery;
import org.pimfabric.router.sparse.SparseMode;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.traffic.Forwarder;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.GroupMode;

/** The router of one address family: it wires the protocols together, and tells each what the others have learned. */
final class FamilyRouter implements Wire.Listener, HelloProtocol.Listener {
    private static final long SHORTEST_GRACE = 30_000;

    /** RFC 7761 4.3.1: our first Hello, and the answer to it, may each wait for Triggered_Hello_Delay. */
    private static final long TIME_TO_MEET_NEIGHBORS = 11_000;

    final Context context;
    final Services services;
    final SparseMode sparse;
    final DenseMode dense;
    private final Wire wire;
    private final MessageDispatcher messages;
    private final ProxyDemand demand;

    /** Runs while an earlier run's entries are kept for receivers that have yet to speak up. */
    private final Timer grace;

    private final Timer meetingNeighbors;
    private final Set<String> startedDuringGrace = new HashSet<>();
    /** The ranges whose groups may have another RP or mode, since the router was last at rest. */
    private final Set<Prefix> remapped = new TreeSet<>();

    private final Set<Address> changedRps = new TreeSet<>();

    FamilyRouter(Context context, RouterOutput output) {
        this.context = context;
        this.wire = new Wire(context, output, this);
        HelloProtocol link = new HelloProtocol(context, wire, this);
        this.services = new Services(
                context,
                wire,
                link,
                new Forwarder(context, wire, output),
                new Membership(context, wire, this::membershipChanged),
                new RpDiscovery(context, link, wire, this::mappingsChanged));
        this.sparse = new SparseMode(services);
        this.dense = new DenseMode(services);

        this.messages = new MessageDispatcher(services, sparse, dense);
        this.demand = new ProxyDemand(services, sparse);
        this.grace = context.hearing().everyLink().create(this::endGrace);
        this.meetingNeighbors = context.timers().create(() -> context.mrib().setAwaitingHellos(false));
    }

    /** Applies a configuration, given the names of the interfaces whose links are up. */
    void configure(RouterConfig config, Set<String> linksUp) {
        Map<String, InterfaceConfig> wanted = new LinkedHashMap<>();
        for (InterfaceConfig each : config.interfaces()) {
            if (linksUp.contains(each.name()) && runsOn(each)) {
                wanted.put(each.name(), each);
            }
        }
        for (Interface on : context.interfaces().all()) {
            InterfaceConfig changed = wanted.get(on.name());
            if (changed != null
                    && changed.mac().equals(on.config().mac())
                    && Interface.addressesOf(changed, context.family())
                            .get(0)
                            .address()
                            .equals(on.address())) {
                context.interfaces().reconfigure(on, changed);
                wanted.remove(on.name());
            } else {
                stop(on, true, "its configuration changed");
            }
        }
        context.configure(config);
        wanted.values().forEach(each -> start(each, "it was configured"));
        services.link.reconfigure();
        services.membership.reconfigure();
        services.rps.reconfigure();
        followProxies();
        remapped.add(context.family().allGroups());
        sparse.touchAll();
        dense.touchAll();
    }

    void linkChanged(InterfaceConfig config, boolean up) {
        Interface on = context.interfaces().named(config.name());
        if (up && on == null && runsOn(config)) {
            start(config, "its link came up");
            if (followProxies() || !config.localSources().isEmpty()) {
                sparse.touchAll();
                dense.touchAll();
            } else if (config.border() != InterfaceConfig.Border.NONE) {
                sparse.touchAll();
            }
        } else if (!up && on != null) {
            stop(on, false, "its link went down");
            followProxies();
            sparse.touchAll();
            dense.touchAll();
        }
    }

    /** Returns whether there are any. */
    private boolean followProxies() {
        if (!services.proxy.followInterfaces()) {
            return false;
        }
        services.membership.groups().forEach(group -> services.proxy.touch(null, group));
        return true;
    }

    void contactLost(String interfaceName) {
        Interface on = context.interfaces().named(interfaceName);
        if (on != null && context.hearing().lose(on)) {
            context.journal().record(EventView.Kind.INTERFACE, on, null, null, "held", "its switch is unreachable");
        }
    }

    void contactRegained(String interfaceName, boolean packetsWereLost) {
        Interface on = context.interfaces().named(interfaceName);
        if (on == null) {
            return;
        }
        if (context.hearing().regain(on)) {
            context.journal().record(EventView.Kind.INTERFACE, on, null, null, "no longer held", "its switch answers");
        }
        if (packetsWereLost) {
            services.link.catchUp(on);
            services.membership.catchUp(on);
            services.proxy.catchUp(on);
            sparse.catchUp(on);
        }
    }

    private boolean runsOn(InterfaceConfig config) {
        return !Interface.addressesOf(config, context.family()).isEmpty();
    }

    private void start(InterfaceConfig config, String cause) {
        Interface on = context.interfaces().add(config);
        context.mrib().interfacesChanged();
        context.journal().record(EventView.Kind.INTERFACE, on, null, null, "up as " + on.address(), cause);
        if (grace.isRunning() && startedDuringGrace.add(on.name())) {
            grace.increaseTo(gracePeriod());
            if (meetingNeighbors.isRunning()) {
                meetingNeighbors.set(TIME_TO_MEET_NEIGHBORS);
            }
        }
        wire.interfaceUp(on);
        services.link.interfaceUp(on);
        services.membership.interfaceUp(on);
    }

    private void stop(Interface on, boolean linkIsUp, String cause) {
        context.journal().record(EventView.Kind.INTERFACE, on, null, null, "down as " + on.address(), cause);
        context.hearing().regain(on);
        services.link.interfaceDown(on, linkIsUp);
        services.membership.interfaceDown(on);
        services.proxy.interfaceDown(on, linkIsUp);
        wire.interfaceDown(on);
        context.interfaces().remove(on);
        context.mrib().interfacesChanged();
    }

    void receive(String interfaceName, byte[] frame, Punt punt) {
        Interface on = context.interfaces().named(interfaceName);
        if (on != null) {

            wire.receive(on, frame, punt);
        }
    }

    void counted(SourceGroup stream, String interfaceName, long packets, long bytes) {
        Interface on = context.interfaces().named(interfaceName);
        if (on != null) {
            sparse.counted(stream, on, packets, bytes);
            dense.counted(stream, on, packets, bytes);
        }
    }

    /** Brings every state machine to rest after an event. */
    void settle() {
        if (!remapped.isEmpty()) {
            remap();
        }

        do {
            context.agenda().settle();
        } while (sparse.serveWaitingMembers());
    }

    private void mappingsChanged(Set<Prefix> ranges, Set<Address> rps) {
        remapped.addAll(ranges);
        changedRps.addAll(rps);
    }

    private void remap() {
        Prefix outer = null;
        for (Prefix range : remapped) {
            // A range sorts before those within it.
            if (outer == null || !outer.contains(range)) {
                outer = range;
                remap(range);
            }
        }
        sparse.rpsChanged(changedRps);
        remapped.clear();
        changedRps.clear();
        services.forwarder.inheritedStreams().forEach(this::resume);
    }

    private void remap(Prefix range) {
        dense.clear(range, group -> services.modeOf(group) != GroupMode.DENSE);
        sparse.remap(range);
        for (Address group : Ranges.within(range, services.membership.groups())) {
            if (!sparse.groups().contains(group)) {
                replayMembership(group);
            }
        }
    }

    void adopt(Map<SourceGroup, ForwardingEntry> entries) {
        context.setResuming(true);
        context.mrib().setAwaitingHellos(true);
        meetingNeighbors.set(TIME_TO_MEET_NEIGHBORS);
        grace.increaseTo(gracePeriod());
        entries.forEach((stream, entry) -> {
            if (stream.group().family() == context.family()) {
                services.forwarder.inherit(stream, entry);
                resume(stream);
            }
        });
    }

    /** Longer than a suppressed Join can be in coming (RFC 7761 4.11), and than hosts take to answer a query. */
    private long gracePeriod() {
        return Math.max(SHORTEST_GRACE, context.config().timers().joinPrunePeriod() * 3 / 2);
    }

    private void endGrace() {
        grace.cancel();
        context.setResuming(false);
        startedDuringGrace.clear();
        services.forwarder.inheritedStreams().forEach(this::resume);
        services.forwarder.endInheritance();
    }

    private void resume(SourceGroup stream) {
        if (services.modeOf(stream.group()) == GroupMode.DENSE) {
            dense.resume(stream);
        } else {
            sparse.resume(stream);
        }
    }

    /** Switches hear first, so that a tree stands by the time that our Join draws its data. */
    void flush() {
        services.forwarder.flush();
        services.joinPrunes.flush();
        services.proxy.flush(demand);
    }

    /** Ends the routes of one group, or of all. Those that members ask for are built again at once. */
    void clearRoutes(@Nullable Address group) {
        sparse.clear(group);
        dense.clear(context.family().allGroups(), each -> group == null || group.equals(each));
        context.agenda().settle();
        remapped.add(context.family().allGroups());
    }

    /** Tells the neighbours, while the interfaces are still up, that we want nothing more. */
    void withdraw() {
        services.rps.shutDown();
        endGrace();
        clearRoutes(null);
        flush();
    }

    private void replayMembership(Address group) {
        membershipChanged(group, null);
        services.membership.sourcesOf(group).forEach(source -> membershipChanged(group, source));
    }

    private void membershipChanged(Address group, @Nullable Address source) {
        if (services.modeOf(group) == GroupMode.DENSE) {
            dense.membershipChanged(group);
        }
        sparse.membershipChanged(source, group);
        services.proxy.touch(source, group);
    }

    @Override
    public void pim(Interface on, IpPacket packet, PimMessage message) {
        messages.dispatch(on, packet, message);
    }

    @Override
    public void membership(Interface on, IpPacket packet, MembershipMessage message) {
        if (on.config().proxy()) {
            services.proxy.receive(on, packet, message);
        } else {
            services.membership.receive(on, packet, message);
        }
    }

    @Override
    public void data(Interface on, Mac sender, IpPacket packet, Punt punt) {
        if (context.gate().admitsData(on, packet.source(), packet.destination())
                && context.mrib().interfacesOn(packet.source()).size() > 1
                && on.isOnLink(packet.source())) {

            locateSource(on, packet.source());
        }
        Datagram datagram = Datagram.punted(packet, on, sender, punt);
        if (services.modeOf(packet.destination()) == GroupMode.DENSE) {
            dense.dataArrives(on, datagram);
        } else {
            sparse.dataArrives(on, datagram);
        }
    }

    /** A source's first packet shows on which port of its subnet it lives. One that answers on another has moved. */
    private void locateSource(Interface on, Address source) {
        Interface known = context.mrib().lookup(source).iface();
        if (known == null) {
            context.mrib().locate(source, on);
        } else if (known != on) {
            wire.probe(on, source);
        }
    }

    @Override
    public void neighborStarted(Neighbor neighbor, Address previousDr) {
        services.rps.neighborStarted(neighbor, previousDr);
        dense.neighborStarted(neighbor.on());
    }

    @Override
    public void neighborPresenceChanged(Interface on) {
        dense.touchAll();
        if (on.facesDenseDomain()) {
            sparse.touchAll();
        } else if (on.lan().size() > 1) {
            touchSourcesOn(on);
        }
    }

    @Override
    public void drRoleChanged(Interface on) {
        services.membership.groupsOn(on).forEach(this::replayMembership);
        touchSourcesOn(on);
    }

    private void touchSourcesOn(Interface on) {
        context.mrib().touch(rpf -> rpf.mayGoBy(on));
    }
}
