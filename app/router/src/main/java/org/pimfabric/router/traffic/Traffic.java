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
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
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
    }

    private final Forwarder forwarder;
    private final SourceGroup stream;
    private final Owner owner;
    private PerInterface<Arrival> arrivals = NO_ARRIVALS;
    private @Nullable ForwardingEntry entry;
    private @Nullable Interface iif;
    private int highestTtl;

    /** The iif's rule may outlast the stream, and its old count must not then pass for new packets. */
    private long countedOnIif;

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
        if (onRpfInterface) {
            highestTtl = Math.max(highestTtl, ttl);
        }
        owner.touch();
    }

    /** Takes the counters of the stream's rule on an interface, and returns whether they show new packets. */
    public boolean count(Interface on, long packets, long bytes) {
        ForwardingEntry inherited = forwarder.inherited(stream);
        boolean hasRule = on == iif
                || (inherited != null && on.name().equals(inherited.iif()))
                || (entry != null && entry.dropOn().contains(on.name()));
        boolean unchanged = packets == 0 || (on == iif && packets == countedOnIif);
        if (on == iif && packets > 0) {
            countedOnIif = packets;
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
        return highestTtl;
    }

    public long bitsPerSecond(@Nullable Interface on) {
        Arrival arrival = arrivals.get(on);
        return arrival == null ? 0 : arrival.bitsPerSecond;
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

    /** OpenFlow cannot match on TTL, so a threshold is applied to the stream as a whole. */
    public boolean passesTtlThreshold(Interface out) {
        return out.config().ttlThreshold() == 0 || highestTtl > out.config().ttlThreshold();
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
        InterfaceSet oifs = olist.without(acceptOn).filter(this::passesTtlThreshold);
        boolean needsTtl =
                highestTtl == 0 && oifs.size() < olist.without(acceptOn).size();
        InterfaceSet dropOn =
                arrivals.interfaces().filter(on -> !accepts(on) || (on != acceptOn && !dataMatters.test(on)));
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
        boolean copy = (arrival != null && arrival.probing) || dataMatters.test(acceptOn);
        InterfaceSet bridged = oifs.filter(acceptOn::sharesSubnetWith);
        replace(ForwardingEntry.of(
                tree, acceptOn.name(), oifs.minus(bridged).names(), bridged.names(), copy, dropOn.names()));
    }

    /** Forgets the stream and takes it out of the switches. */
    public void clear() {
        arrivals.interfaces().forEach(this::forget);
        iif = null;
        replace(null);
    }

    public void describe(RouteView.Builder view, @Nullable Interface expectedOn) {
        view.entry(entry)
                .ttl(highestTtl)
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
