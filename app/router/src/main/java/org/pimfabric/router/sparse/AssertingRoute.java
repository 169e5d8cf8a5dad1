package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;

/** (*,G) or (S,G) state: a tree that takes part in Asserts. */
abstract class AssertingRoute extends TreeRoute {
    /** Most routes never see an Assert, so the machine is kept only while it has state. */
    private @Nullable Asserts asserts;

    AssertingRoute(Gate.Permit permit, SparseMode mode) {
        super(permit, mode);
    }

    final Asserts asserts() {
        return asserts != null ? asserts : new Asserts(this);
    }

    /** Returns whether an interface has Join or Assert state. */
    final boolean hasStateOn(Interface on) {
        return downstream.get(on) != null || (asserts != null && asserts.get(on) != null);
    }

    /** Must follow each change in the number of the machine's states. */
    final void keep(Asserts changed) {
        asserts = changed.isEmpty() ? null : changed;
    }

    /** Returns the RPT bit of this tree's Asserts. */
    abstract boolean isSharedTree();

    abstract boolean couldAssert(Interface on);

    abstract boolean assertTrackingDesired(Interface on);

    abstract AssertMetric myAssertMetric(Interface on);

    /** Sends an Assert; a (*,G) one names the source that set it off, if one did (4.9.6). */
    abstract void sendAssert(Interface on, AssertMetric metric, @Nullable Address trigger);

    @Override
    final @Nullable Neighbor upstreamAssertWinner() {
        return asserts().winnerOn(rpfInterface());
    }
}
