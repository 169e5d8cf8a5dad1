package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.view.EventView;

/** (*,*,RP) state, which pulls every group of one RP (RFC 4601 4.1.2, 4.5.1, 4.5.5). */
final class RpRoute extends TreeRoute {
    final Address rp;

    RpRoute(Gate.Permit permit, SparseMode mode, Address rp) {
        super(permit, mode);
        this.rp = rp;
        watch(context.mrib(), rp);
        touch();
    }

    @Override
    boolean joinDesired() {
        return !downstream.isEmpty()
                || (!mode.wildcardBorders().isEmpty() && mode.services.rps.rps().contains(rp));
    }

    @Override
    @Nullable
    Interface rpfInterface() {
        Interface on = rpf().iface();
        return on == null || on.facesDenseDomain() ? null : on;
    }

    @Override
    @Nullable
    Neighbor upstreamAssertWinner() {
        return null;
    }

    @Override
    boolean runsOn(Interface on) {
        return passes(on) && !on.facesDenseDomain();
    }

    @Override
    boolean allowsJoin(Interface on) {
        return context.policy().allowsJoinOfAllGroups(on);
    }

    /** Each group applies its own policy to the Joins that it inherits from here. */
    @Override
    public boolean passes(Interface on) {
        return on.isUp();
    }

    @Override
    protected boolean isHeldBy(Interface on) {
        return downstream.get(on) != null;
    }

    @Override
    EncodedGroup encodedGroup() {
        return EncodedGroup.of(context.family().allGroups());
    }

    @Override
    EncodedSource encodedSource() {
        return EncodedSource.sharedTree(rp);
    }

    @Override
    protected void evaluate() {
        downstream.evaluate();
        upstream.evaluate();
        // The groups of this RP follow the way to it, as we do.
        forEachFellowWatcher(each -> {
            if (each instanceof GroupRoute) {
                each.touch();
            }
        });
        if (!upstream.isJoined()) {
            retire();
            mode.remove(this);
        }
    }

    @Override
    public void record(EventView.Kind kind, @Nullable Interface on, String change, String cause) {
        context.journal().record(kind, on, null, null, "(*,*," + rp + ") " + change, cause);
    }
}
