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

/**
 * What the operator lets each interface do. It answers from the configuration in force and keeps nothing, so state that
 * asks again after a change finds out whether it may stay. A refusal is the name of a drop counter.
 */
public final class Policy {
    static final String PASSIVE = "passive-interface";
    static final String BOUNDARY = "boundary";
    private static final String BSR_BORDER = "bsr-border";
    private static final String SOURCE_NOT_ALLOWED = "source-not-allowed";

    private final Context context;

    Policy(Context context) {
        this.context = context;
    }

    /** Returns whether a group's data and messages may pass an interface, either way. */
    public boolean passes(Interface on, Address group) {
        return on.isUp() && !isBoundary(on.config(), group) && !(on.config().bsrBorder() && context.isAutoRp(group));
    }

    /** Says why hosts' requests for a group have no effect on an interface, for the operator; null if they have. */
    public @Nullable String whyBarred(Interface on, Address group) {
        if (Context.covers(on.config().boundaries(), group)) {
            return "the interface is a boundary for the group";
        }
        return isBoundary(on.config(), group) ? "the group is not among those allowed on the interface" : null;
    }

    /** Returns whether a stream's data may come in, natively or inside a Register. */
    public boolean acceptsData(Interface on, Address source, Address group) {
        return refusalOfData(on, source, group) == null;
    }

    public @Nullable String refusalOfData(Interface on, Address source, Address group) {
        if (!Context.allows(on.config().allowedSources(), source)) {
            return SOURCE_NOT_ALLOWED;
        }
        if (isBoundary(on.config(), group)) {
            return BOUNDARY;
        }
        return context.isAutoRp(group) ? refusalOfAutoRp(on.config(), source) : null;
    }

    /** A BSR whose message came from a neighbour. {@code endsAt} says whether boundaries stop the message's scope. */
    public RpInformant bsr(Interface on, Address neighbor, Predicate<List<Prefix>> endsAt) {
        return new RpInformant(
                context,
                on,
                settings -> endsAt.test(settings.boundaries())
                        ? "bootstrap-scope-boundary"
                        : refusalOfRpNews(settings, neighbor));
    }

    public RpInformant candidateRp(Interface on) {
        return new RpInformant(context, on, settings -> refusalOfRpNews(settings, null));
    }

    public RpInformant autoRpAgent(Interface on, Address agent) {
        return new RpInformant(context, on, settings -> {
            if (!Context.allows(settings.allowedSources(), agent)) {
                return SOURCE_NOT_ALLOWED;
            }
            return isBoundary(settings, AutoRpMessage.DISCOVERY_GROUP) ? BOUNDARY : refusalOfAutoRp(settings, agent);
        });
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

    /** Auto-RP travels as data, but it is routers that speak it. */
    private static @Nullable String refusalOfAutoRp(InterfaceConfig settings, Address sender) {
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
            return passes(from, group) ? null : BOUNDARY;
        }
        return refusalOfData(from, source, group);
    }

    /** Judges unicast PIM that is about to leave, ours or relayed. A Register-Stop may cross a boundary: it ends data. */
    public @Nullable String refusalToSend(Interface out, PimExcerpt message) {
        Address group = message.group();
        String refusal = refusalOfType(out, message.type());
        return refusal == null && message.type() == PimType.REGISTER && group != null && !passes(out, group)
                ? BOUNDARY
                : refusal;
    }

    /** Returns whether an interface's policy can depend on what a Register holds. */
    public boolean looksInsideRegisters(Interface on) {
        InterfaceConfig settings = on.config();
        return !settings.boundaries().isEmpty()
                || !settings.allowedGroups().isEmpty()
                || !settings.allowedSources().isEmpty()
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
}
