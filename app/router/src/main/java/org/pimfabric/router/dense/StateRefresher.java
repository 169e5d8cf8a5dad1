package org.pimfabric.router.dense;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.core.Holdtime;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;

/** 4.5: forwards State Refresh messages, and originates them at the root of the tree. */
final class StateRefresher {
    /** RefreshLimitInterval. */
    private static final long REFRESH_LIMIT = 1_000;

    private static final int TTL_WHEN_UNKNOWN = 255;

    private final DenseTree tree;
    /** SRT(S,G), which runs in the Originator state. */
    private final Timer refreshTimer;
    /** SAT(S,G). */
    private final Timer sourceActive;

    private long nextForward = Long.MIN_VALUE;
    private int originated;
    private int highestTtl;
    /** The latest message, with the TTL that it left with. */
    private @Nullable StateRefresh latest;

    private long latestAt;

    StateRefresher(DenseTree tree, Timers timers) {
        this.tree = tree;
        this.refreshTimer = timers.create(this::originate);
        this.sourceActive = timers.create(this::stop);
    }

    /** A State Refresh holds, as an Assert, for three of its intervals. */
    static long assertTime(StateRefresh message) {
        return 3_000L * message.intervalSeconds();
    }

    boolean awaitsData() {
        return couldOriginate() && !refreshTimer.isRunning();
    }

    void dataArrives(int ttl) {
        if (couldOriginate()) {
            highestTtl = Math.max(highestTtl, ttl);
            sourceActive
                    .countingOn(tree.context.clockOf(tree.route.rpf().iface()))
                    .set(timers().keepalivePeriod());
            refreshTimer.decreaseTo(timers().stateRefreshInterval());
        }
    }

    void dataMayHavePassed() {
        if (sourceActive.isRunning()) {
            dataArrives(0);
        }
    }

    /** 4.5.1, for a message from RPF'(S). */
    void forward(Interface from, StateRefresh message) {
        if (tree.context.now() < nextForward) {
            tree.context.counters().dropped(from, "state-refresh-rate-limit");
        } else if (message.ttl() > 0) {
            nextForward = tree.context.now() + REFRESH_LIMIT;
            flood(message.toBuilder().ttl(message.ttl() - 1).build());
        }
    }

    /** 4.3.4: a router that has just started learns of a pruned stream now, and not at the next refresh. */
    void replay(Interface on) {
        if (latest != null && tree.context.now() - latestAt <= 1_000L * latest.intervalSeconds()) {
            send(latest, on.alone());
        }
    }

    void evaluate() {
        if (refreshTimer.isRunning() && !couldOriginate()) {
            stop();
        }
    }

    boolean isIdle() {
        return !refreshTimer.isRunning();
    }

    void stop() {
        refreshTimer.cancel();
        sourceActive.cancel();
        tree.route.touch();
    }

    private boolean couldOriginate() {
        return tree.isRoot() && tree.context.config().stateRefresh();
    }

    private void originate() {
        refreshTimer.set(timers().stateRefreshInterval());
        Address originator =
                tree.context.mrib().reachableAddress(tree.route.rpf().iface());
        if (originator != null) {
            StateRefresh message = StateRefresh.builder(tree.stream.source(), tree.stream.group(), originator)
                    .maskLength(maskLength())
                    .ttl(highestTtl > 0 ? highestTtl : TTL_WHEN_UNKNOWN)
                    .pruneNow(++originated % 3 == 0)
                    .intervalSeconds(Holdtime.ofMillis(timers().stateRefreshInterval()))
                    .build();
            flood(message);
        }
    }

    private void flood(StateRefresh message) {
        latest = message;
        latestAt = tree.context.now();
        send(latest, tree.pimNbrs());
    }

    private void send(StateRefresh message, InterfaceSet candidates) {
        Rpf rpf = tree.route.rpf();
        for (Interface on : candidates.filter(tree::runsOn).without(rpf.iface()).minus(tree.asserts.lostAssert())) {
            if (message.ttl() < on.config().ttlThreshold()) {
                continue;
            }
            tree.services.link.send(
                    on,
                    message.toBuilder()
                            .rpt(false)
                            .preference(rpf.preference())
                            .metric(rpf.metric())
                            .maskLength(maskLength())
                            .pruneIndicator(tree.downstream.pruned().contains(on))
                            .assertOverride(tree.asserts.get(on) == null)
                            .build());
            tree.downstream.stateRefreshSent(on);
            tree.asserts.stateRefreshSent(on, assertTime(message));
        }
    }

    private int maskLength() {
        Prefix route = tree.route.rpf().route();
        return route == null ? 0 : route.length();
    }

    private PimTimers timers() {
        return tree.context.config().timers();
    }
}
