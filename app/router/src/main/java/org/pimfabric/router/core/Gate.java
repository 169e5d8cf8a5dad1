package org.pimfabric.router.core;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimExcerpt;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.LimitView.Kind;

/**
 * The one way in for state that the network causes. It knows the interface that asks, applies that interface's {@link
 * Policy}, charges its limits and counts what it refuses. Only new state is refused, so what runs goes on running.
 */
public final class Gate {
    /** What a route's constructor needs. Only the gate has one. */
    public static final class Permit {
        private Permit() {}
    }

    private static final Permit PERMIT = new Permit();

    /** More than fit into a Hello of 1,500 bytes. */
    private static final int MOST_SECONDARY_ADDRESSES = 256;

    private final Context context;
    private final Quotas quotas;

    Gate(Context context, Quotas quotas) {
        this.context = context;
        this.quotas = quotas;
    }

    public boolean admitsPim(Interface on) {
        return context.policy().carriesPim(on) || refuse(on, Policy.PASSIVE);
    }

    /** Returns the part of a Hello that a neighbour's entry may keep. */
    public Hello trim(Interface on, Hello hello) {
        List<Address> addresses = hello.addresses();
        if (addresses.size() > MOST_SECONDARY_ADDRESSES) {
            context.counters().dropped(on, "too-many-secondary-addresses");
            addresses = List.copyOf(addresses.subList(0, MOST_SECONDARY_ADDRESSES));
        }
        return hello.toBuilder().addresses(addresses).unknownOptions(List.of()).build();
    }

    /** Returns whether a message about a group may be heard. */
    public boolean admitsGroup(Interface on, Address group) {
        return context.policy().passes(on, group) || refuse(on, Policy.BOUNDARY);
    }

    /** Returns whether a message about a route that exists may be heard. */
    public boolean admitsMessage(Route route, Interface on) {
        return route.passes(on) || refuse(on, Policy.BOUNDARY);
    }

    /** Returns whether a Join may be acted on. The source is null for (*,G), and the group too for (*,*,RP). */
    public boolean admitsJoin(Interface on, @Nullable Address source, @Nullable Address group) {
        Policy policy = context.policy();
        return (group == null ? policy.allowsJoinOfAllGroups(on) : policy.allowsJoin(on, source, group))
                || refuse(on, "join-not-allowed");
    }

    /** Returns whether a data packet may come in. */
    public boolean admitsData(Interface on, Address source, Address group) {
        String refusal = context.policy().refusalOfData(on, source, group);
        return refusal == null || refuse(on, refusal);
    }

    /** Returns whether another router's unicast PIM may come in to be relayed. */
    public boolean admitsRelayed(Interface from, PimExcerpt message) {
        String refusal = context.policy().refusalToRelay(from, message);
        return refusal == null || refuse(from, refusal);
    }

    /** Returns whether unicast PIM, ours or relayed, may leave. */
    public boolean letsOut(Interface out, PimExcerpt message) {
        String refusal = context.policy().refusalToSend(out, message);
        return refusal == null || refuse(out, refusal);
    }

    /** Makes a route for a message. The source is null for (*,G), and the group too for (*,*,RP). Null if refused. */
    public <R extends Route> @Nullable R newRoute(
            Interface on, @Nullable Address source, @Nullable Address group, Function<Permit, R> maker) {
        boolean passes = group == null || context.policy().passes(on, source, group) || refuse(on, Policy.BOUNDARY);
        return passes ? charged(on, maker) : null;
    }

    /**
     * Makes a route for a data packet, or returns null. A packet that may not come in gets one too, as it needs a rule
     * that drops it. A sender of junk cannot crowd out, even on its own link, a stream that receivers are waiting for.
     */
    public <R extends Route> @Nullable R newStream(
            Interface on, SourceGroup stream, boolean awaited, Function<Permit, R> maker) {
        boolean wanted = awaited && context.policy().acceptsData(on, stream.source(), stream.group());
        return wanted || quotas.admits(Kind.UNWANTED_STREAMS, on) ? charged(on, maker) : null;
    }

    /** Makes a route that the operator asks for, or that the switches kept through a restart. Nothing refuses it. */
    public <R extends Route> R newOperatorRoute(Function<Permit, R> maker) {
        return maker.apply(PERMIT);
    }

    /**
     * Returns whether an interface may hold state on a route. It is charged for the route once, whoever made it:
     * otherwise it could keep other interfaces' routes alive at their expense.
     */
    public boolean admitsState(Route route, Interface on) {
        if (!admitsMessage(route, on)) {
            return false;
        }
        if (route.payers.contains(on)) {
            return true;
        }
        if (route.counted ? quotas.roomOn(Kind.ROUTES, on) == 0 : quotas.room(Kind.ROUTES, on) == 0) {
            quotas.refuse(Kind.ROUTES, on);
            return false;
        }
        addPayer(route, on);
        return true;
    }

    /** Charges an interface for state other than routes, if there is room for all of it. */
    public boolean admits(Kind kind, Interface on, int count) {
        if (quotas.room(kind, on) < count) {
            quotas.refuse(kind, on);
            return false;
        }
        quotas.charge(kind, on, count);
        return true;
    }

    /** Returns whether what an informant says may be heard. */
    public boolean admits(RpInformant from) {
        String refusal = from.refusal();
        return refusal == null || refuse(from.on(), refusal);
    }

    /** Charges for what is learned of RPs. A null informant is the router itself, which is never refused. */
    public boolean admits(Kind kind, @Nullable RpInformant from, int count) {
        return from == null || (admits(from) && admits(kind, from.on(), count));
    }

    public void release(Kind kind, @Nullable RpInformant from, int count) {
        if (from != null) {
            release(kind, from.on(), count);
        }
    }

    /** Gives back what {@link #admits} has charged. */
    public void release(Kind kind, Interface on, int count) {
        quotas.charge(kind, on, -count);
    }

    /** Takes one from an interface's Registers of this second. */
    public boolean admitsRegister(Interface on) {
        return quotas.admitsRegister(on);
    }

    /** Returns how much more an interface may have. */
    public int room(Kind kind, Interface on) {
        return quotas.room(kind, on);
    }

    /** Returns how much the whole router has. */
    public int used(Kind kind) {
        return quotas.used(kind);
    }

    public List<LimitView> view() {
        return quotas.view();
    }

    /** Follows each evaluation of a route: interfaces that no longer hold state on it stop paying. */
    void review(Route route, boolean counts) {
        InterfaceSet payers = counts ? route.payers.filter(route::isHeldBy) : InterfaceSet.EMPTY;
        if (counts && payers.isEmpty() && !route.payers.isEmpty()) {
            payers = lastPayers(route);
        }
        setPayers(route, payers, counts);
    }

    /** A route may outlive the request that made it. Whoever keeps it alive pays on, or else whoever paid last. */
    private InterfaceSet lastPayers(Route route) {
        InterfaceSet heirs =
                context.interfaces().all().filter(on -> route.isHeldBy(on) && quotas.roomOn(Kind.ROUTES, on) > 0);
        return heirs.isEmpty() ? route.payers : heirs;
    }

    private <R extends Route> @Nullable R charged(Interface on, Function<Permit, R> maker) {
        if (!quotas.admits(Kind.ROUTES, on)) {
            return null;
        }
        R route = maker.apply(PERMIT);
        addPayer(route, on);
        return route;
    }

    private void addPayer(Route route, Interface on) {
        setPayers(route, route.payers.with(on), true);
        route.touch();
    }

    private void setPayers(Route route, InterfaceSet payers, boolean counts) {
        if (counts != route.counted) {
            route.counted = counts;
            quotas.chargeOnly(Kind.ROUTES, null, counts ? 1 : -1);
        }
        if (!payers.equals(route.payers)) {
            route.payers.minus(payers).forEach(on -> quotas.chargeOnly(Kind.ROUTES, on, -1));
            payers.minus(route.payers).forEach(on -> quotas.chargeOnly(Kind.ROUTES, on, 1));
            route.payers = payers;
        }
    }

    private boolean refuse(Interface on, String reason) {
        context.counters().dropped(on, reason);
        return false;
    }
}
