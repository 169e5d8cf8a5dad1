package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.RpInformant;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.view.BsrView;
import org.pimfabric.router.view.EventView;

/** RFC 5059 3.1.1 and 3.1.2: the BSR election in one scope, as a candidate or not. NoInfo is the lack of a Zone. */
final class Zone {
    /** What a zone's election means to the rest of the router. */
    interface Listener {
        /** Another router, or none, is now the zone's BSR. */
        void bsrChanged(Zone zone);

        /** We are about to send our first message as BSR, and the zone has no RP at all. */
        void electedWithoutRps(Zone zone);

        void expired(Zone zone);
    }

    private enum State {
        ACCEPT_ANY("Accept Any"),
        ACCEPT_PREFERRED("Accept Preferred"),
        CANDIDATE("Candidate-BSR"),
        PENDING("Pending-BSR"),
        ELECTED("Elected-BSR");

        final String label;

        State(String label) {
            this.label = label;
        }
    }

    private final Context context;
    private final Scope scope;
    private final BootstrapSender sender;
    private final Listener listener;
    private final Mappings mappings;
    private final StoredBootstrap stored;
    private final CandidateRpSet candidateRps;
    private final Timer bootstrapTimer;
    private final Timer scopeZoneExpiry;
    private State state = State.ACCEPT_ANY;
    private @Nullable CandidateBsr me;
    private @Nullable Address bsr;
    private boolean hasAccepted;
    private long nextOrigination = Long.MIN_VALUE;
    private int fragmentTag;

    Zone(Context context, Scope scope, BootstrapSender sender, Mappings mappings, Listener listener) {
        this.mappings = mappings;
        this.context = context;
        this.scope = scope;
        this.sender = sender;
        this.listener = listener;
        this.stored = new StoredBootstrap(context, scope, mappings);

        this.candidateRps = new CandidateRpSet(context, scope, this::announceNews);
        this.bootstrapTimer = context.timers().create(this::bootstrapTimerExpired);
        this.scopeZoneExpiry = context.timers().create(() -> listener.expired(this));
    }

    Scope scope() {
        return scope;
    }

    StoredBootstrap stored() {
        return stored;
    }

    @Nullable
    Address bsr() {
        return bsr;
    }

    boolean isElected() {
        return state == State.ELECTED;
    }

    /** RFC 5059 3.1.3: whether "any previous BSM for this scope has been accepted". */
    boolean hasAccepted() {
        return hasAccepted;
    }

    /** Returns whether there is anything to show. */
    boolean isActive() {
        return state != State.ACCEPT_ANY || stored.hasMappings();
    }

    BsrView view() {
        Bootstrap header = bsr == null ? null : stored.header();
        return BsrView.of(
                scope.groups(),
                state.label,
                bsr,
                header == null ? 0 : header.priority(),
                header == null ? 0 : header.hashMaskLength(),
                bootstrapTimer.expiresIn());
    }

    /** Starts, changes or ends our candidacy. */
    void configure(@Nullable CandidateBsr candidacy) {
        if (isElected()) {
            bootstrapTimer.decreaseTo(BsrTimes.period(context));
        }
        if (Objects.equals(me, candidacy)) {
            return;
        }
        String cause = "the configuration changed";
        if (isElected() && candidacy != null && candidacy.address().equals(bsr)) {
            me = candidacy;
            originateSoon();
            return;
        }
        resign();
        me = candidacy;
        Bootstrap current = bsr == null || isElected() ? null : stored.header();
        if (candidacy == null) {
            if (current == null) {
                acceptAny(cause);
            } else {
                enter(State.ACCEPT_PREFERRED, bsr, cause);
            }
        } else if (current != null && outweighsUs(current)) {
            // The RFC starts at Pending-BSR, where we would elect ourselves before this BSR's next message is due.
            enter(State.CANDIDATE, bsr, cause);
        } else {
            pend(cause);
        }
    }

    /** Takes a message that has passed the checks of RFC 5059 3.1.3, and returns whether it was preferred. */
    boolean receive(RpInformant informant, Bootstrap message, boolean forward) {
        boolean preferred = isPreferred(message);
        boolean fromElected = state == State.CANDIDATE && message.bsr().equals(bsr);
        if (forward && (preferred || fromElected || state == State.PENDING)) {
            sender.flood(scope, message);
        }
        String cause = "a Bootstrap message from BSR " + message.bsr();
        if (preferred) {
            hasAccepted = true;
            stored.store(message, informant);
            bootstrapTimer.countingOn(informant.on().clock()).set(BsrTimes.timeout(context));
            enter(me == null ? State.ACCEPT_PREFERRED : State.CANDIDATE, message.bsr(), cause);
            mappings.commit(cause);
        } else if (fromElected) {
            stored.forgetBsr();
            pend("BSR " + message.bsr() + " lowered its priority", message);
        } else if (isElected()) {
            originateSoon();
        }
        return preferred;
    }

    /** As elected BSR, takes one range of an advertisement; {@link #announceNews} must follow. */
    void addCandidateRp(CandidateRpAdvertisement advertisement, EncodedGroup range, @Nullable RpInformant informant) {
        candidateRps.add(advertisement, range, informant);
    }

    /** Removes what some informants have said. If the BSR was heard through one of them, the election starts over. */
    void forget(Predicate<RpInformant> distrusted, String cause) {
        candidateRps.forget(distrusted);
        announceNews();
        if (!stored.forget(distrusted)) {
            return;
        }
        if (me == null) {
            acceptAny(cause);
        } else {
            pend(cause);
        }
    }

    void announceNews() {
        if (isElected() && candidateRps.hasNews()) {
            originateSoon();
        }
    }

    /** RFC 5059 3.3: an elected BSR that goes says so with the lowest priority, and another takes over sooner. */
    void resign() {
        if (isElected()) {
            sender.flood(scope, nextMessage(0));
        }
    }

    void stop() {
        bootstrapTimer.cancel();
        scopeZoneExpiry.cancel();
        stored.clear();
        candidateRps.clear();
    }

    /** RFC 5059 3.1.4. */
    private boolean isPreferred(Bootstrap message) {
        Bootstrap current = stored.header();
        if (state == State.PENDING || state == State.ELECTED) {
            return outweighsUs(message);
        }
        if (current == null || message.bsr().equals(bsr)) {
            return me == null || outweighsUs(message);
        }
        return outweighs(message, current.priority(), current.bsr());
    }

    private boolean outweighsUs(Bootstrap message) {
        return outweighs(message, requireNonNull(me).priority(), me.address());
    }

    private static boolean outweighs(Bootstrap message, int priority, Address address) {
        return message.priority() != priority
                ? message.priority() > priority
                : message.bsr().compareTo(address) >= 0;
    }

    private void bootstrapTimerExpired() {
        String silence = "BSR " + bsr + " fell silent";
        switch (state) {
            case ACCEPT_PREFERRED:
                stored.refresh();
                acceptAny(silence);
                mappings.commit(silence);
                break;
            case CANDIDATE:
                // The RFC has only other routers refresh, but we must keep the same RPs as they do.
                stored.refresh();
                pend(silence);
                mappings.commit(silence);
                break;
            case PENDING:
                enter(State.ELECTED, requireNonNull(me).address(), "no better candidate spoke");
                if (!stored.hasMappings()) {
                    listener.electedWithoutRps(this);
                }
                originate();
                break;
            case ELECTED:
                originate();
                break;
            case ACCEPT_ANY:
                break;
        }
    }

    private void acceptAny(String cause) {
        stored.forgetBsr();
        bootstrapTimer.cancel();
        enter(State.ACCEPT_ANY, null, cause);
    }

    private void pend(String cause) {
        pend(cause, stored.header());
    }

    private void pend(String cause, @Nullable Bootstrap lastBsr) {
        bootstrapTimer.countingOn(context.timers()).set(BsrTimes.randOverride(requireNonNull(me), lastBsr));
        stored.forgetBsr();
        enter(State.PENDING, null, cause);
    }

    private void enter(State next, @Nullable Address nextBsr, String cause) {
        boolean bsrChanged = !Objects.equals(bsr, nextBsr);
        state = next;
        bsr = nextBsr;
        if (next != State.ELECTED) {
            candidateRps.clear();
        }
        if (next == State.ACCEPT_ANY && scope.isZone()) {
            scopeZoneExpiry.set(BsrTimes.scopeZoneTimeout(context));
        } else {
            scopeZoneExpiry.cancel();
        }
        if (bsrChanged) {
            context.journal()
                    .record(
                            EventView.Kind.RP,
                            null,
                            null,
                            null,
                            bsr == null ? scope + " has no BSR" : "the BSR of " + scope + " is " + bsr,
                            cause);
            listener.bsrChanged(this);
        }
    }

    /** RFC 5059 3.3: as soon as BS_Min_Interval allows. */
    private void originateSoon() {
        bootstrapTimer.decreaseTo(Math.max(nextOrigination, context.now()) - context.now());
    }

    /** Our own RP-set comes from our message, as everyone's does, so that the whole domain changes over together. */
    private void originate() {
        Bootstrap message = nextMessage(requireNonNull(me).priority());
        nextOrigination = context.now() + BsrTimes.minInterval(context);
        bootstrapTimer.set(BsrTimes.period(context));
        hasAccepted = true;
        sender.flood(scope, message);
        stored.store(message, null);
        mappings.commit("our own Bootstrap message");
    }

    private Bootstrap nextMessage(int priority) {
        // Random, and never the same twice running.
        fragmentTag = (fragmentTag + 1 + context.random().nextInt(0xffff)) & 0xffff;
        return Bootstrap.of(
                requireNonNull(me).address(), priority, me.hashMaskLength(), fragmentTag, candidateRps.announce());
    }
}
