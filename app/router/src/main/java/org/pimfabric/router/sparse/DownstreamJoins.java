package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.core.Route;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.view.EventView;

/** The downstream per-interface machine of (*,G) and (S,G) (4.5.1, 4.5.2) and of (*,*,RP), which are all alike. */
final class DownstreamJoins extends PerInterface<DownstreamJoins.Joined> {
    /** The Join state, or Prune-Pending while that timer exists. NoInfo has no object. */
    final class Joined extends DownstreamState {
        final long since = route.context.now();

        @Nullable
        Timer prunePending;

        Joined(Interface on) {
            super(on);
        }

        @Override
        Route route() {
            return route;
        }

        /** The Expiry Timer expires. */
        @Override
        public void run() {
            toNoInfo(this, "its Join was not refreshed");
        }

        void cancelPrune() {
            if (prunePending != null) {
                prunePending.cancel();
                prunePending = null;
            }
        }
    }

    private final TreeRoute route;

    DownstreamJoins(TreeRoute route) {
        this.route = route;
    }

    void receiveJoin(Neighbor from, long holdtime) {
        Joined state = get(from.on());
        if (state == null) {
            state = new Joined(from.on());
            if (!addIfAdmitted(route, from.on(), state)) {
                return;
            }
            route.record(EventView.Kind.DOWNSTREAM, from.on(), "joined", "a Join from " + from);
            route.touch();
        }
        state.cancelPrune();
        state.hold(from, holdtime);
    }

    void receivePrune(Neighbor from) {
        Interface on = from.on();
        Joined state = get(on);
        if (state == null || state.prunePending != null) {
            return;
        }
        long wait = on.neighbors().prunePendingTime();
        if (wait == 0) {
            toNoInfo(state, "a Prune from " + from);
            return;
        }
        state.prunePending = on.clock().create(() -> {
            toNoInfo(state, "a Prune from " + from + " that nobody overrode");
            route.sendPrune(on, on.address());
        });
        state.prunePending.set(wait);
    }

    /** Drops the Joins of interfaces that have gone down, or out of the route's reach. */
    void evaluate() {
        for (Joined state : states()) {
            if (!route.runsOn(state.on) || !route.allowsJoin(state.on)) {
                toNoInfo(state, "the interface no longer carries it");
            } else if (state.isOrphaned()) {
                askWhoElseWantsIt(state);
            }
        }
    }

    void clear() {
        states().forEach(state -> toNoInfo(state, "the operator cleared it"));
    }

    /** Other routers on the link may have suppressed their own Joins. A PruneEcho makes them speak up. */
    private void askWhoElseWantsIt(Joined state) {
        Interface on = state.on;
        if (on.neighbors().count() == 0) {
            toNoInfo(state, "the router that joined is gone");
            return;
        }
        state.stop();
        state.expiry.set(on.neighbors().joinPruneOverrideInterval());
        route.sendPrune(on, on.address());
    }

    private void toNoInfo(Joined state, String cause) {
        state.stop();
        state.cancelPrune();
        remove(state.on);
        route.record(EventView.Kind.DOWNSTREAM, state.on, "left", cause);
        route.touch();
    }
}
