package org.pimfabric.router.sparse;

import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.core.Route;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.view.EventView;

/** 4.5.3: the downstream per-interface (S,G,rpt) machine. */
final class RptPrunes extends PerInterface<RptPrunes.Pruned> {
    /** Prune, or Prune-Pending while that timer runs; {@code temporary} makes them PruneTmp and Prune-Pending-Tmp. */
    final class Pruned extends DownstreamState {
        final Timer prunePending;
        boolean temporary;

        Pruned(Interface on) {
            super(on);
            this.prunePending = on.clock().create(route::touch);
        }

        @Override
        Route route() {
            return route;
        }

        /** The Expiry Timer expires. */
        @Override
        public void run() {
            toNoInfo(this, "its Prune was not refreshed");
        }
    }

    private final SourceRoute route;

    RptPrunes(SourceRoute route) {
        this.route = route;
    }

    /** 4.1.5: prunes(S,G,rpt). */
    InterfaceSet pruned() {
        return where(state -> !state.prunePending.isRunning());
    }

    /** Returns whether there is state, which must then hear of the end of the message. */
    boolean receiveSharedJoin(Interface on) {
        Pruned state = get(on);
        if (state != null) {
            state.temporary = true;
        }
        return state != null;
    }

    void receiveJoin(Neighbor from) {
        Pruned state = get(from.on());
        if (state != null && !state.temporary) {
            toNoInfo(state, "a Join(S,G,rpt) from " + from);
        }
    }

    void receivePrune(Neighbor from, long holdtime) {
        Interface on = from.on();
        Pruned state = get(on);
        if (state == null) {
            state = new Pruned(on);
            if (!addIfAdmitted(route, on, state)) {
                return;
            }
            state.hold(from, holdtime);
            if (on.neighbors().prunePendingTime() > 0) {
                state.prunePending.set(on.neighbors().prunePendingTime());
            }
            route.record(EventView.Kind.DOWNSTREAM, on, "pruned off the shared tree", "a Prune(S,G,rpt) from " + from);
            route.touch();
        } else if (state.temporary || !state.prunePending.isRunning()) {
            state.temporary = false;
            state.hold(from, holdtime);
        }
    }

    void endOfMessage(Interface on) {
        Pruned state = get(on);
        if (state != null && state.temporary) {
            toNoInfo(state, "a Join(*,G) that did not prune the source");
        }
    }

    void evaluate() {
        for (Pruned state : states()) {
            if (!route.group.runsOn(state.on) || !route.passes(state.on)) {
                toNoInfo(state, "the interface no longer carries it");
            } else if (state.isOrphaned()) {
                toNoInfo(state, "the router that pruned is gone");
            }
        }
    }

    private void toNoInfo(Pruned state, String cause) {
        state.stop();
        state.prunePending.cancel();
        remove(state.on);
        route.record(EventView.Kind.DOWNSTREAM, state.on, "no longer pruned off the shared tree", cause);
        route.touch();
    }
}
