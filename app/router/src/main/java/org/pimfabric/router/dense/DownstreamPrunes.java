package org.pimfabric.router.dense;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.core.Holdtime;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.PerInterface;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.view.EventView;

/** 4.4.2: the Prune(S,G) Downstream machine. */
final class DownstreamPrunes extends PerInterface<DownstreamPrunes.Prune> {
    /** PrunePending, with the timer as PPT, or Pruned, with it as PT. NoInfo has no object. */
    final class Prune {
        final Interface on;
        final Timer timer;
        boolean pending = true;
        int holdtimeSeconds;

        /** Whether it has run out, and stays only until the interface can be heard. */
        boolean overdue;

        Prune(Interface on) {
            this.on = on;
            this.timer = on.clock().create(() -> timerExpires(this));
        }

        /**
         * Time in which the router cannot listen counts here. The neighbor forgets the stream when its Prune runs out,
         * and then has no way to graft it.
         */
        void holdFor(long millis) {
            overdue = false;
            timer.countingOn(tree.context.timers()).set(millis);
        }
    }

    private final DenseTree tree;

    DownstreamPrunes(DenseTree tree) {
        this.tree = tree;
    }

    /** 4.1.3: prunes(S,G). */
    InterfaceSet pruned() {
        return where(prune -> !prune.pending);
    }

    @Nullable
    Long expiresIn(Interface on) {
        Prune prune = get(on);
        return prune == null ? null : prune.timer.expiresIn();
    }

    void receivePrune(Interface on, int holdtimeSeconds) {
        if (on == tree.route.rpf().iface()) {
            return;
        }
        Prune prune = get(on);
        if (prune != null) {
            prune.holdtimeSeconds = Math.max(prune.holdtimeSeconds, holdtimeSeconds);
            if (!prune.pending) {
                prune.holdFor(Math.max(prune.timer.remaining(), Holdtime.toMillis(holdtimeSeconds)));
            }
            return;
        }
        prune = new Prune(on);
        prune.holdtimeSeconds = holdtimeSeconds;
        if (!addIfAdmitted(tree.route, on, prune)) {
            return;
        }
        if (on.neighbors().prunePendingTime() > 0) {
            prune.timer.set(on.neighbors().prunePendingTime());
        } else {
            timerExpires(prune);
        }
    }

    /** "Receive Join(S,G)" and "Receive Graft(S,G)". */
    void cancel(Interface on, String cause) {
        Prune prune = get(on);
        if (prune != null) {
            toNoInfo(prune, cause);
        }
    }

    /** "Send State Refresh(S,G) out I", with erratum 3271. */
    void stateRefreshSent(Interface on) {
        Prune prune = get(on);
        if (prune != null && !prune.pending && on.neighbors().stateRefreshCapable()) {
            prune.holdFor(Holdtime.toMillis(prune.holdtimeSeconds));
        }
    }

    void evaluate() {
        for (Prune prune : states()) {
            if (prune.on == tree.route.rpf().iface()) {
                toNoInfo(prune, "it became the RPF interface");
            } else if (!tree.runsOn(prune.on) || prune.on.neighbors().count() == 0) {
                toNoInfo(prune, "the routers that pruned are gone");
            }
        }
    }

    void clear() {
        states().forEach(prune -> toNoInfo(prune, "the route was removed"));
    }

    private void timerExpires(Prune prune) {
        if (prune.overdue) {
            toNoInfo(prune, "the Prune ran out");
            return;
        }
        if (!prune.pending) {
            prune.overdue = true;
            prune.timer.countingOn(prune.on.clock()).set(0);
            return;
        }
        Interface on = prune.on;
        long holdtime = Holdtime.toMillis(prune.holdtimeSeconds);
        prune.pending = false;
        prune.holdFor(
                holdtime == Timers.NEVER ? holdtime : holdtime - on.neighbors().joinPruneOverrideInterval());
        if (on.neighbors().count() > 1) {
            tree.sendPrune(on, on.address(), prune.holdtimeSeconds);
        }
        tree.route.record(EventView.Kind.DOWNSTREAM, on, "pruned", "a Prune that nobody overrode");
        tree.route.touch();
    }

    private void toNoInfo(Prune prune, String cause) {
        prune.timer.cancel();
        remove(prune.on);
        tree.route.record(EventView.Kind.DOWNSTREAM, prune.on, "no longer pruned", cause);
        tree.route.touch();
    }
}
