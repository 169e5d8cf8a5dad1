package org.pimfabric.router.core;

import org.jspecify.annotations.Nullable;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;

/**
 * Multicast routing state. The RFCs' events of the form "macro becomes true" are not raised by whoever changes an
 * input: that only touches the route, and {@link #evaluate} then compares each macro with the state that it drives.
 */
public abstract class Route extends RpfWatcher {
    public final Context context;
    private final long created;
    private boolean queued;
    private boolean removed;
    private boolean booked;
    private boolean bookedAsUnwanted;
    private @Nullable Interface payer;

    protected Route(Context context) {
        this.context = context;
        this.created = context.now();
    }

    /** Makes every transition that is due. It touches the route again if that changes one of its own inputs. */
    protected abstract void evaluate();

    /** Returns whether this is a route that the operator would see, and not only the home of others. */
    protected boolean countsAsRoute() {
        return true;
    }

    /** Returns whether this is a stream that arrives and goes nowhere. */
    protected boolean isUnwanted() {
        return false;
    }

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
        book();
        watch(context.mrib(), null);
    }

    final void run() {
        queued = false;
        if (!removed) {
            evaluate();
            book();
        }
    }

    private void book() {
        Quotas quotas = context.quotas();
        boolean counts = !removed && countsAsRoute();
        boolean unwanted = counts && isUnwanted();
        if (counts != booked) {
            payer = counts ? quotas.payer() : payer;
            booked = counts;
            quotas.charge(LimitView.Kind.ROUTES, payer, counts ? 1 : -1);
        }
        if (unwanted != bookedAsUnwanted) {
            bookedAsUnwanted = unwanted;
            quotas.charge(LimitView.Kind.UNWANTED_STREAMS, payer, unwanted ? 1 : -1);
        }
    }
}
