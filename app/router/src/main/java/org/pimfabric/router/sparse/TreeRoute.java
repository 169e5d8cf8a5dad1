package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Holdtime;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Route;

/** What (*,*,RP), (*,G) and (S,G) state have in common: Joins from downstream, and a Join of our own. */
abstract class TreeRoute extends Route {
    final SparseMode mode;
    final DownstreamJoins downstream = new DownstreamJoins(this);
    final UpstreamJoin upstream = new UpstreamJoin(this);

    TreeRoute(Gate.Permit permit, SparseMode mode) {
        super(permit, mode.services.context);
        this.mode = mode;
    }

    abstract EncodedGroup encodedGroup();

    abstract EncodedSource encodedSource();

    abstract boolean joinDesired();

    /** Returns RPF_interface toward the root of the tree, if sparse mode can use it. */
    abstract @Nullable Interface rpfInterface();

    /** Returns who has won an Assert on the RPF interface, if anyone has. */
    abstract @Nullable Neighbor upstreamAssertWinner();

    /** Returns whether Joins on an interface count for this route. */
    abstract boolean runsOn(Interface on);

    /** Returns whether an interface's join filter lets routers join this route. */
    abstract boolean allowsJoin(Interface on);

    /** 4.1.5: RPF'. */
    @Nullable
    Neighbor rpfPrime() {
        if (rpfInterface() == null) {
            return null;
        }
        Neighbor winner = upstreamAssertWinner();
        return winner != null ? winner : rpf().neighbor();
    }

    void sendJoin(Neighbor to) {
        mode.services.joinPrunes.join(to.on(), to.address(), holdtime(), encodedGroup(), encodedSource());
    }

    final void sendPrune(Interface on, Address to) {
        mode.services.joinPrunes.prune(on, to, holdtime(), encodedGroup(), encodedSource());
    }

    /** 4.11: J/P_HoldTime. */
    final int holdtime() {
        return Holdtime.forPeriod(context.config().timers().joinPrunePeriod());
    }

    /** 4.11: t_override. */
    final long overrideDelay(Interface on) {
        return context.between(0, on.neighbors().overrideInterval());
    }
}
