package org.pimfabric.router.dense;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.core.Holdtime;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RouteView;

/** 4.4.1: the Upstream(S,G) machine. */
final class DenseUpstream {
    /** Enough to outlast a Prune of the default holdtime, after which the stream comes unasked. */
    private static final int MAX_GRAFTS = 70;

    private final DenseTree tree;
    private final Timer graftRetry;
    private final Timer override;
    private final Timer pruneLimit;
    private RouteView.Upstream state = RouteView.Upstream.FORWARDING;
    private int grafts;

    private boolean started;
    private boolean wanted;
    private @Nullable Interface on;
    private @Nullable Address rpfPrime;
    private @Nullable Neighbor neighbor;
    private int timesOutOfStep;
    private int restarts;

    DenseUpstream(DenseTree tree, Timers timers) {
        this.tree = tree;
        this.graftRetry = timers.create(this::retryGraft);
        this.override = timers.create(this::sendJoin);
        this.pruneLimit = timers.create(() -> tree.route.touch());
    }

    /** Takes note of the macros before the first event, so that only later changes of theirs are events. */
    void start() {
        if (!started) {
            started = true;
            remember();
        }
    }

    RouteView.Upstream state() {
        return state;
    }

    boolean awaitsData() {
        return rpfPrime != null && !wanted && !pruneLimit.isRunning();
    }

    void dataArrives() {
        if (awaitsData()) {
            prune("its data came and no interface wants it");
        }
    }

    void receiveStateRefresh(boolean pruneIndicator) {
        if (!wanted && pruneIndicator) {
            // From Forwarding this is 4.3.4: we have just started, and take the state that we are told.
            moveTo(RouteView.Upstream.PRUNED, "a State Refresh");
            pruneLimit.set(pruneHoldtime());
        } else if (!wanted) {
            dataArrives();
        } else if (pruneIndicator) {
            startOverride();
        } else {
            receiveGraftAck("a State Refresh");
        }
    }

    void seeJoin() {
        override.cancel();
    }

    void seePrune() {
        if (wanted) {
            startOverride();
        }
    }

    void receiveGraftAck(String cause) {
        if (state == RouteView.Upstream.ACK_PENDING) {
            graftRetry.cancel();
            moveTo(RouteView.Upstream.FORWARDING, cause);
        }
    }

    /** The events that are changes of olist(S,G), of RPF'(S), or of the upstream router's GenID. */
    void evaluate() {
        boolean wasWanted = wanted;
        Neighbor previous = neighbor;
        int timesBefore = timesOutOfStep;
        int restartsBefore = restarts;
        boolean moved = on != tree.rpfInterface() || !Objects.equals(rpfPrime, tree.rpfPrime());
        remember();
        if (rpfPrime == null) {
            cancelTimers();
            if (wanted || state == RouteView.Upstream.ACK_PENDING) {
                moveTo(RouteView.Upstream.FORWARDING, "there is no upstream router");
            }
        } else if (wanted && (moved || state == RouteView.Upstream.PRUNED)) {
            grafts = 0;
            pruneLimit.cancel();
            moveTo(RouteView.Upstream.ACK_PENDING, moved ? "the upstream router changed" : "an interface wants it");
            sendGraft();
        } else if (moved) {
            cancelTimers();
            moveTo(RouteView.Upstream.PRUNED, "the upstream router changed");
        } else if (wasWanted && !wanted) {
            prune("no interface wants it");
        } else if (wanted && neighbor == previous && timesOutOfStep != timesBefore && restarts == restartsBefore) {
            // We were out of contact, and may have missed another router's Prune.
            startOverride();
        } else if (neighbor != previous || timesOutOfStep != timesBefore) {
            // 4.3.4: it knows nothing of our Prune.
            pruneLimit.cancel();
        }
    }

    boolean isIdle() {
        return !graftRetry.isRunning() && !override.isRunning() && !pruneLimit.isRunning();
    }

    void cancelTimers() {
        graftRetry.cancel();
        override.cancel();
        pruneLimit.cancel();
    }

    private void prune(String cause) {
        cancelTimers();
        pruneLimit.set(pruneHoldtime());
        moveTo(RouteView.Upstream.PRUNED, cause);
        if (on != null && rpfPrime != null) {
            tree.sendPrune(on, rpfPrime, Holdtime.ofMillis(pruneHoldtime()));
        }
    }

    private void startOverride() {
        if (on != null && rpfPrime != null && !override.isRunning()) {
            override.set(tree.context.between(0, on.neighbors().overrideInterval()));
        }
    }

    private void sendJoin() {
        if (on != null && rpfPrime != null) {
            tree.services.joinPrunes.join(
                    on,
                    rpfPrime,
                    Holdtime.ofMillis(pruneHoldtime()),
                    EncodedGroup.of(tree.stream.group()),
                    EncodedSource.dense(tree.stream.source()));
        }
        tree.route.touch();
    }

    private void retryGraft() {
        if (grafts < MAX_GRAFTS) {
            sendGraft();
        } else {
            moveTo(RouteView.Upstream.FORWARDING, "no Graft was acknowledged");
        }
    }

    private void sendGraft() {
        grafts++;
        graftRetry.set(PimTimers.GRAFT_RETRY_PERIOD);
        if (on != null && rpfPrime != null) {
            // A Prune that is still queued must not overtake the Graft.
            tree.services.joinPrunes.flush();
            JoinPrune.GroupSet set =
                    JoinPrune.GroupSet.joining(tree.stream.group(), EncodedSource.dense(tree.stream.source()));
            tree.services.link.send(on, rpfPrime, JoinPrune.graft(rpfPrime, List.of(set)));
        }
    }

    private void moveTo(RouteView.Upstream next, String cause) {
        if (state != next) {
            state = next;
            String change = next == RouteView.Upstream.ACK_PENDING ? "grafting" : "forwarding";
            tree.route.record(
                    EventView.Kind.UPSTREAM, on, next == RouteView.Upstream.PRUNED ? "pruned upstream" : change, cause);
            tree.route.touch();
        }
    }

    private void remember() {
        wanted = tree.isWanted();
        on = tree.rpfInterface();
        rpfPrime = tree.rpfPrime();
        neighbor = on == null || rpfPrime == null ? null : on.neighbors().get(rpfPrime);
        timesOutOfStep = neighbor == null ? 0 : neighbor.timesOutOfStep();
        restarts = neighbor == null ? 0 : neighbor.restarts();
    }

    private long pruneHoldtime() {
        return tree.context.config().timers().pruneHoldtime();
    }
}
