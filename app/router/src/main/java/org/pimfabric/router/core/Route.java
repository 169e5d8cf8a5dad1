package org.pimfabric.router.core;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.view.EventView;

/**
 * Multicast routing state. The RFCs' events of the form "macro becomes true" are not raised by whoever changes an
 * input: that only touches the route, and {@link #evaluate} then compares each macro with the state that it drives.
 */
public abstract class Route extends RpfWatcher {
    public final Context context;
    private final long created;
    private boolean queued;
    private boolean removed;

    // The gate's: the interfaces that are charged for the route, and whether the router is.
    InterfaceSet payers = InterfaceSet.EMPTY;
    boolean counted;

    protected Route(Gate.Permit permit, Context context) {
        this.context = context;
        this.created = context.now();
    }

    /** Makes every transition that is due. It touches the route again if that changes one of its own inputs. */
    protected abstract void evaluate();

    /** Returns whether this is a route that the operator would see, and not only the home of others. */
    protected boolean countsAsRoute() {
        return true;
    }

    /** Returns whether the policy lets this route's data and messages pass an interface. */
    public abstract boolean passes(Interface on);

    /** Returns whether the route has state for an interface's requests, messages or data. */
    protected abstract boolean isHeldBy(Interface on);

    /** Writes a state change of this route to the journal. */
    public abstract void record(EventView.Kind kind, @Nullable Interface on, String change, String cause);

    @Override
    public final void touch() {
        if (!queued) {
            queued = true;
            context.agenda().add(this);
        }
    }

    public final long uptime() {
        return context.now() - created;
    }

    /** Ends the route's life. Its timers must have been stopped. */
    protected final void retire() {
        removed = true;
        context.gate().review(this, false);
        watch(context.mrib(), null);
    }

    final void run() {
        queued = false;
        if (!removed) {
            evaluate();
            context.gate().review(this, !removed && countsAsRoute());
        }
    }
}
