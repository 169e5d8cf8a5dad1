package org.pimfabric.router.traffic;

import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.RouteView;

/**
 * One stream in the data plane: where its packets arrive, and its entry in the switches.
 *
 * <p>Counters are late and sometimes absent, so they can show that a stream lives but never that it has stopped. When
 * they have shown nothing for half a keepalive period, the entry copies packets to the router until one comes.
 */
public final class Traffic {
    /** Two of ONOS's polls without a packet end a rule that only drops, such as one for the tail of a pruned stream. */
    private static final long DROP_RULE_IDLE_TIME = 9_000;

    /** Stands in, and stays empty, until the first packet. */
    private static final PerInterface<Arrival> NO_ARRIVALS = new PerInterface<>();

    /** The route that the stream belongs to. */
    public interface Owner {
        void touch();

        /** Returns whether the route must learn of it if the stream stops on its iif, or goes on. */
        boolean tracksLiveness();

        /** Packets may have passed uncounted, so timers that data restarts must outlast the probe that now begins. */
        void dataMayHavePassed();

        /** Returns the TTL that a packet must exceed to leave by a way that is no interface, or zero. */
        default int tunnelTtlThreshold() {
            return 0;
        }
    }

    private final Forwarder forwarder;
    private final SourceGroup stream;
    private final Owner owner;
    private PerInterface<Arrival> arrivals = NO_ARRIVALS;
    private @Nullable ForwardingEntry entry;
    private @Nullable Interface iif;
    private @Nullable TtlWatch ttls;

    /** Null unless the source is on a LAN of several ports. */
    private @Nullable SourcePort sourcePort;

    /** The iif's rule may outlast the stream, and its old count must not then pass for new packets. Low bits do. */
    private int countedOnIif;

    public Traffic(Forwarder forwarder, SourceGroup stream, Owner owner) {
        this.forwarder = forwarder;
        this.stream = stream;
        this.owner = owner;
    }

    /** Notes a packet, whose TTL is zero if only a counter has shown it. */
    public void seen(Interface on, int ttl, boolean onRpfInterface) {
        Arrival arrival = arrivalOn(on);
        arrival.seen();
        arrival.timer.set(halfKeepalive());
        if (onRpfInterface && ttl > 0) {
            ttls = ttls != null ? ttls : new TtlWatch(forwarder, owner);
            ttls.seen(ttl);
        }
        owner.touch();
    }

    /** Returns the way to the source: the MRIB's, but by the port of its LAN on which this stream comes in. */
    public Rpf towardSource(Rpf route) {
        Rpf unicast = context().mrib().forSource(stream.source(), route);
        if (!unicast.isConnected()) {
            return unicast;
        }
        if (sourcePort != null && unicast.mayGoBy(sourcePort.port)) {
            boolean answersElsewhere = sourcePort.isContested() && unicast.iface() != sourcePort.locatedAtContest();
            return answersElsewhere ? unicast : unicast.by(sourcePort.port);
        }
        ForwardingEntry inherited = forwarder.inherited(stream);
        String before = inherited == null || inherited.tree() == ForwardingEntry.Tree.SHARED ? null : inherited.iif();
        if (before != null && context().mrib().isConfiguredFor(unicast, before)) {
            return unicast.by(context().interfaces().named(before));
        }
        return unicast.iface() == null && iif != null && unicast.mayGoBy(iif) ? unicast.by(iif) : unicast;
    }

    /** Follows the source from port to port of its LAN. It must come before {@link #seen}. */
    public void locate(Interface on, Rpf route) {
        Rpf unicast = context().mrib().forSource(stream.source(), route);
        if (!unicast.mayGoBy(on) || !accepts(on)) {
            return;
        }
        Interface known = towardSource(route).iface();
        if (known == null || (known != on && unicast.iface() == on)) {
            moveSource(on);
            return;
        }
        if (sourcePort == null && known == on && on.lan().size() == 1) {
            return;
        }
        SourcePort holder = sourcePort != null && sourcePort.port == known ? sourcePort : settleOn(known);
        if (known == on) {
            holder.confirm();
        } else if (holder.losesTo(
                arrivals.get(known),
                arrivals.get(on),
                unicast.iface(),
                context().now())) {
            moveSource(on);
        }
    }

    private void moveSource(Interface to) {
        settleOn(to);
        context().mrib().locate(stream.source(), to);
    }

    /** The old port gets no rule to drop the stream, so that the source's return shows at once. */
    private SourcePort settleOn(Interface port) {
        Interface old = sourcePort != null ? sourcePort.port : null;
        if (old != null) {
            forget(old);
            context()
                    .journal()
                    .record(
                            EventView.Kind.FORWARDING,
                            port,
                            stream.source(),
                            stream.group(),
                            "the source has moved here",
                            "it no longer sends on " + old);
        }
        sourcePort = new SourcePort(port);
        return sourcePort;
    }

    /** Takes the counters of the stream's rule on an interface, and returns whether they show new packets. */
    public boolean count(Interface on, long packets, long bytes) {
        ForwardingEntry inherited = forwarder.inherited(stream);
        boolean hasRule = on == iif
                || (inherited != null && on.name().equals(inherited.iif()))
                || (entry != null && entry.dropOn().contains(on.name()));
        boolean unchanged = packets == 0 || (on == iif && (int) packets == countedOnIif);
        if (on == iif && packets > 0) {
            countedOnIif = (int) packets;
        }
        if (!hasRule || (unchanged && !arrivesOn(on))) {
            return false;
        }
        Arrival arrival = arrivalOn(on);
        if (arrival.count(context().now(), packets, bytes)) {
            return true;
        }
        if (!isTracked(arrival) && !isForwardedFrom(on) && arrival.silence() >= DROP_RULE_IDLE_TIME) {
            forget(on);
        }
        return false;
    }

    public boolean arrivesOn(@Nullable Interface on) {
        return arrivals.get(on) != null;
    }

    /** Returns whether the stream gives its route no reason to stay. */
    public boolean isIdle() {
        return arrivals.isEmpty() && forwarder.inherited(stream) == null && !forwarder.isPresumedArriving(stream);
    }

    /** Returns whether an earlier run's entry, which still stands, brings a kind of tree in on an interface. */
    public boolean inherits(ForwardingEntry.Tree tree, @Nullable Interface on) {
        ForwardingEntry inherited = forwarder.inherited(stream);
        return inherited != null
                && inherited.tree() == tree
                && on != null
                && on.name().equals(inherited.iif());
    }

    /** Returns whether an earlier run's entry still serves receivers that have not spoken up. */
    public boolean inheritsReceivers() {
        ForwardingEntry inherited = forwarder.inherited(stream);
        return inherited != null && inherited.forwards();
    }

    /** Returns whether the switches have been asked to send the stream somewhere when it arrives on an interface. */
    public boolean isForwardedFrom(@Nullable Interface on) {
        return on != null && on == iif && entry != null && entry.forwards();
    }

    /** Returns the highest TTL seen on the RPF interface, or zero. */
    public int highestTtl() {
        return ttls == null ? 0 : ttls.highest();
    }

    public long bitsPerSecond(@Nullable Interface on) {
        Arrival arrival = arrivals.get(on);
        return arrival == null ? 0 : arrival.bitsPerSecond;
    }

    /** Judges the rate that the counters have just shown, and returns for how long it has been too low. */
    public long timeSlowerThan(long kilobitsPerSecond, Interface on) {
        Arrival arrival = arrivals.get(on);
        return arrival == null
                ? 0
                : arrival.timeSlowerThan(kilobitsPerSecond, context().now());
    }

    public void forget(Interface on) {
        Arrival arrival = arrivals.get(on);
        if (arrival != null) {
            arrival.timer.cancel();
            setUnwanted(arrival, false);
            arrivals.remove(on);
            owner.touch();
        }
    }

    public boolean passesTtlThreshold(Interface out) {
        return out.config().ttlThreshold() == 0 || highestTtl() > out.config().ttlThreshold();
    }

    /**
     * Sets the stream's entry.
     *
     * @param acceptOn the iif, or null to leave every packet to the router
     * @param dataMatters whether a packet on an interface would change the route's state
     */
    public void publish(
            ForwardingEntry.Tree tree,
            @Nullable Interface acceptOn,
            InterfaceSet olist,
            Predicate<Interface> dataMatters) {
        for (Interface on : arrivals.interfaces().filter(each -> !each.isUp())) {
            forget(on);
        }
        InterfaceSet waysOut = forwarder.waysOut(stream, acceptOn, olist);
        InterfaceSet oifs = waysOut.filter(this::passesTtlThreshold);
        boolean needsTtl = ttls == null && oifs.size() < waysOut.size();
        if (ttls != null) {
            ttls.setThreshold(acceptOn == null ? 0 : highestThreshold(waysOut));
        }
        InterfaceSet dropOn = arrivals.interfaces()
                .filter(on -> !accepts(on) || (on != acceptOn && !isContested() && !dataMatters.test(on)));
        iif = acceptOn != null && !needsTtl && accepts(acceptOn) ? acceptOn : null;
        for (Arrival each : arrivals.states()) {
            setUnwanted(each, dropOn.contains(each.on) || (each.on == iif && oifs.isEmpty()));
        }
        if (acceptOn == null || iif == null) {
            replace(
                    dropOn.isEmpty()
                            ? null
                            : ForwardingEntry.of(tree, null, List.of(), List.of(), false, dropOn.names()));
            return;
        }
        Arrival arrival = arrivals.get(acceptOn);
        boolean copy = (arrival != null && arrival.probing)
                || (ttls != null && ttls.wantsPackets())
                || isContested()
                || dataMatters.test(acceptOn);
        InterfaceSet bridged = oifs.filter(acceptOn.lan()::contains);
        replace(ForwardingEntry.of(
                tree, acceptOn.name(), oifs.minus(bridged).names(), bridged.names(), copy, dropOn.names()));
    }

    private int highestThreshold(InterfaceSet waysOut) {
        int highest = owner.tunnelTtlThreshold();
        for (Interface out : waysOut) {
            highest = Math.max(highest, out.config().ttlThreshold());
        }
        return highest;
    }

    private boolean isContested() {
        return sourcePort != null && sourcePort.isContested();
    }

    /** Forgets the stream and takes it out of the switches. */
    public void clear() {
        arrivals.interfaces().forEach(this::forget);
        if (ttls != null) {
            ttls.stop();
        }
        ttls = null;
        sourcePort = null;
        iif = null;
        replace(null);
    }

    public void describe(RouteView.Builder view, @Nullable Interface expectedOn) {
        view.entry(entry)
                .ttl(highestTtl())
                .wrongInterfaces(arrivals.interfaces().without(expectedOn).names());
        Arrival arrival = arrivals.get(expectedOn);
        if (arrival != null) {
            view.sinceLastPacket(arrival.silence())
                    .packets(arrival.packets)
                    .packetsPerSecond(arrival.packetsPerSecond)
                    .bitsPerSecond(arrival.bitsPerSecond);
        }
    }

    private boolean accepts(Interface on) {
        return context().policy().acceptsData(on, stream.source(), stream.group());
    }

    /** Packets that there is no room to drop are forgotten. The route then runs again, and takes their rule back. */
    private void setUnwanted(Arrival arrival, boolean unwanted) {
        if (unwanted == arrival.unwanted) {
            return;
        }
        Gate gate = context().gate();
        if (!unwanted) {
            arrival.unwanted = false;
            gate.release(LimitView.Kind.UNWANTED_STREAMS, arrival.on, 1);
        } else if (gate.admits(LimitView.Kind.UNWANTED_STREAMS, arrival.on, 1)) {
            arrival.unwanted = true;
        } else {
            forget(arrival.on);
        }
    }

    private void replace(@Nullable ForwardingEntry wanted) {
        if (!Objects.equals(entry, wanted)) {
            entry = forwarder.replace(stream, entry, wanted);
        }
    }

    private Arrival arrivalOn(Interface on) {
        Arrival arrival = arrivals.get(on);
        if (arrival == null) {
            arrival = new Arrival(on, this::silent);
            arrivals = arrivals.isEmpty() ? new PerInterface<>() : arrivals;
            arrivals.add(on, arrival);
        }
        return arrival;
    }

    private void silent(Arrival arrival) {
        long silence = arrival.silence();
        if (arrival.probing || silence >= 2 * halfKeepalive()) {
            forget(arrival.on);
            return;
        }
        arrival.timer.set(halfKeepalive());
        if (isTracked(arrival)) {
            arrival.probing = true;
            if (!arrival.silenceIsCounted(context().now(), halfKeepalive() / 4)) {
                arrival.timer.set(2 * halfKeepalive());
                owner.dataMayHavePassed();
            }
            owner.touch();
        }
    }

    private boolean isTracked(Arrival arrival) {
        return arrival.on == iif && owner.tracksLiveness();
    }

    private long halfKeepalive() {
        return context().config().timers().keepalivePeriod() / 2;
    }

    private Context context() {
        return forwarder.context();
    }
}
