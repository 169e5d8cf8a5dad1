package org.pimfabric.router.core;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.pim.PimExcerpt;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.StreamRange;

/**
 * What the operator lets each interface do. It answers from the configuration in force and keeps nothing, so state that
 * asks again after a change finds out whether it may stay. A refusal is the name of a drop counter.
 */
public final class Policy {
    static final String PASSIVE = "passive-interface";
    static final String BOUNDARY = "boundary";
    private static final String BSR_BORDER = "bsr-border";

    private final Context context;

    Policy(Context context) {
        this.context = context;
    }

    /** Returns whether a group's data and messages may pass an interface, either way. */
    public boolean passes(Interface on, Address group) {
        return on.isUp() && !isBoundary(on.config(), group) && !(on.config().bsrBorder() && context.isAutoRp(group));
    }

    /** As {@link #passes(Interface, Address)}, for one source of a group, or for the group as such if that is null. */
    public boolean passes(Interface on, @Nullable Address source, Address group) {
        return passes(on, group) && !isSourceBoundary(on.config(), source, group);
    }

    /** Returns whether a router may join (S,G), or (*,G) for a null source. */
    public boolean allowsJoin(Interface on, @Nullable Address source, Address group) {
        return allows(on.config().allowedJoins(), source, group);
    }

    /** A Join(*,*,RP) would pull groups that no filter has seen, so any filter rules it out. */
    public boolean allowsJoinOfAllGroups(Interface on) {
        return on.config().allowedJoins().isEmpty();
    }

    /**
     * Says why a request for (S,G), or for (*,G), has no effect on an interface, for the operator; null if it has.
     *
     * @param reported whether a host asks, and not the configuration
     */
    public @Nullable String whyBarred(Interface on, @Nullable Address source, Address group, boolean reported) {
        InterfaceConfig settings = on.config();
        if (Context.covers(settings.boundaries(), group)) {
            return "the interface is a boundary for the group";
        }
        if (isBoundary(settings, group)) {
            return "the group is not among those allowed on the interface";
        }
        if (isSourceBoundary(settings, source, group)) {
            return "the interface is a boundary for the source";
        }
        return reported && !allows(settings.allowedReports(), source, group)
                ? "the request is not among the reports allowed on the interface"
                : null;
    }

    /** Returns whether a stream's data may come in, natively or inside a Register. */
    public boolean acceptsData(Interface on, Address source, Address group) {
        return refusalOfData(on, source, group) == null;
    }

    public @Nullable String refusalOfData(Interface on, Address source, Address group) {
        return refusalOfData(on.config(), source, group);
    }

    /** A BSR whose message came from a neighbour. {@code endsAt} says whether boundaries stop the message's scope. */
    public RpInformant bsr(Interface on, Address neighbor, Address bsr, Predicate<List<Prefix>> endsAt) {
        return new RpInformant(context, on, settings -> {
            if (!Context.allows(context.config().rp().allowedBsrs(), bsr)) {
                return "bsr-not-allowed";
            }
            return endsAt.test(settings.boundaries())
                    ? "bootstrap-scope-boundary"
                    : refusalOfRpNews(settings, neighbor);
        });
    }

    public RpInformant candidateRp(Interface on, Address rp) {
        return new RpInformant(
                context,
                on,
                settings -> Context.allows(context.config().rp().allowedCandidateRps(), rp)
                        ? refusalOfRpNews(settings, null)
                        : "candidate-rp-not-allowed");
    }

    public RpInformant autoRpAgent(Interface on, Address agent) {
        return new RpInformant(context, on, settings -> refusalOfData(settings, agent, AutoRpMessage.DISCOVERY_GROUP));
    }

    /** Returns whether a scope's Bootstrap messages may leave by an interface. */
    public boolean letsBootstrapOut(Interface on, Predicate<List<Prefix>> endsAt) {
        return !on.config().bsrBorder() && !endsAt.test(on.config().boundaries());
    }

    /** Returns whether any interface is a boundary of a scope. */
    public boolean bordersOn(Predicate<List<Prefix>> endsAt) {
        return !context.interfaces()
                .all()
                .filter(on -> endsAt.test(on.config().boundaries()))
                .isEmpty();
    }

    private @Nullable String refusalOfData(InterfaceConfig settings, Address source, Address group) {
        if (!Context.allows(settings.allowedSources(), source)) {
            return "source-not-allowed";
        }
        if (isBoundary(settings, group) || isSourceBoundary(settings, source, group)) {
            return BOUNDARY;
        }
        return context.isAutoRp(group) ? refusalOfAutoRp(settings, source, group) : null;
    }

    /** Auto-RP travels as data, but it is routers that speak it. */
    private @Nullable String refusalOfAutoRp(InterfaceConfig settings, Address sender, Address group) {
        if (group.equals(AutoRpMessage.DISCOVERY_GROUP)
                && !Context.allows(context.config().rp().allowedAutoRpAgents(), sender)) {
            return "auto-rp-agent-not-allowed";
        }
        boolean onLink =
                settings.addresses().stream().anyMatch(own -> own.subnet().contains(sender));
        return refusalOfRpNews(settings, onLink ? sender : null);
    }

    private static @Nullable String refusalOfRpNews(InterfaceConfig settings, @Nullable Address routerOnLink) {
        if (settings.passive()) {
            return PASSIVE;
        }
        if (settings.bsrBorder()) {
            return BSR_BORDER;
        }
        return routerOnLink == null || Context.allows(settings.allowedNeighbors(), routerOnLink)
                ? null
                : "neighbor-not-allowed";
    }

    /** Returns whether PIM of any kind may be heard, sent or relayed on an interface. */
    public boolean carriesPim(Interface on) {
        return !on.config().passive();
    }

    /** Judges unicast PIM that comes in to be relayed, as the message or the data that it carries would be judged. */
    public @Nullable String refusalToRelay(Interface from, PimExcerpt message) {
        PimType type = message.type();
        Address source = message.source();
        Address group = message.group();
        if (type != null && !type.isRouted()) {
            return "bad-destination";
        }
        String refusal = refusalOfType(from, type);
        if (refusal != null || source == null || group == null) {
            return refusal;
        }
        if (type == PimType.REGISTER_STOP) {
            return passes(from, source, group) ? null : BOUNDARY;
        }
        return refusalOfData(from, source, group);
    }

    /** Judges unicast PIM that is about to leave, ours or relayed. A Register-Stop may cross a boundary: it ends data. */
    public @Nullable String refusalToSend(Interface out, PimExcerpt message) {
        Address group = message.group();
        String refusal = refusalOfType(out, message.type());
        return refusal == null
                        && message.type() == PimType.REGISTER
                        && group != null
                        && !passes(out, message.source(), group)
                ? BOUNDARY
                : refusal;
    }

    /** Returns whether an interface's policy can depend on what a Register holds. */
    public boolean looksInsideRegisters(Interface on) {
        InterfaceConfig settings = on.config();
        return !settings.boundaries().isEmpty()
                || !settings.allowedGroups().isEmpty()
                || !settings.allowedSources().isEmpty()
                || !settings.sourceBoundaries().isEmpty()
                || settings.ttlThreshold() > 0;
    }

    private @Nullable String refusalOfType(Interface on, @Nullable PimType type) {
        if (!carriesPim(on)) {
            return PASSIVE;
        }
        return type == PimType.CANDIDATE_RP_ADVERTISEMENT && on.config().bsrBorder() ? BSR_BORDER : null;
    }

    /** RFC 7761 6.2: whether, as RP, we take a DR's Registers. */
    public boolean allowsRegisterSender(Address dr) {
        return Context.allows(context.config().allowedRegisterSenders(), dr);
    }

    private static boolean isBoundary(InterfaceConfig settings, Address group) {
        return Context.covers(settings.boundaries(), group) || !Context.allows(settings.allowedGroups(), group);
    }

    private static boolean isSourceBoundary(InterfaceConfig settings, @Nullable Address source, Address group) {
        return source != null && StreamRange.anyHolds(settings.sourceBoundaries(), source, group);
    }

    private static boolean allows(List<StreamRange> filter, @Nullable Address source, Address group) {
        return filter.isEmpty() || StreamRange.anyHolds(filter, source, group);
    }
}
