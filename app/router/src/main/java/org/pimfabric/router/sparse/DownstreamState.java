package org.pimfabric.router.sparse;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.Route;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;

/** One interface's Join or (S,G,rpt) Prune state: its Expiry Timer, and the neighbour whose message set that timer. */
abstract class DownstreamState implements Runnable, Neighbor.Dependant {
    final Interface on;
    final Timer expiry;
    private @Nullable Address sender;
    private boolean senderIsGone;

    /** {@link #run} is called when the Expiry Timer expires. */
    DownstreamState(Interface on) {
        this.on = on;
        this.expiry = on.clock().create(this);
    }

    abstract Route route();

    /** Sets the Expiry Timer to the longer of its value and a message's holdtime. */
    final void hold(Neighbor from, long holdtime) {
        if (holdtime >= expiry.remaining()) {
            forgetSender();
            sender = from.address();
            expiry.set(holdtime);
            if (holdtime == Timers.NEVER) {
                from.addDependant(this);
            }
        }
    }

    /** Returns whether the sender may no longer be a neighbour, or asked to be held for ever and has gone. */
    final boolean isOrphaned() {
        return senderIsGone || (sender != null && !on.allowsNeighbor(sender));
    }

    final void stop() {
        forgetSender();
        expiry.cancel();
    }

    private void forgetSender() {
        Neighbor neighbor = sender == null || expiry.remaining() != Timers.NEVER
                ? null
                : on.neighbors().get(sender);
        if (neighbor != null) {
            neighbor.removeDependant(this);
        }
        sender = null;
        senderIsGone = false;
    }

    @Override
    public final void neighborGone() {
        senderIsGone = true;
        route().touch();
    }
}
