package org.pimfabric.router.sparse;

import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Timer;

/**
 * Mends a gap in 4.2.2. Where both trees come in by one interface but from different neighbours, the SPT bit waits
 * for an Assert(S,G). None comes if the source tree's neighbour is the only one that forwards, and the interfaces that
 * have joined only (S,G) then get nothing for ever. So we send an Assert that cannot win, which by Figure 8 a
 * neighbour answers with its own exactly if it forwards on the source tree.
 */
final class AssertInquiry {
    /** Time for the Assert to come by itself, as it does when both neighbours forward. */
    private static final long INTERVAL = 3_000;

    private final SourceRoute route;
    private final Timer timer;

    AssertInquiry(SourceRoute route) {
        this.route = route;
        this.timer = route.context.timers().create(this::ask);
        timer.set(INTERVAL);
    }

    void cancel() {
        timer.cancel();
    }

    private void ask() {
        timer.set(INTERVAL);
        Interface on = route.rpfInterface();
        if (on != null) {
            route.sendAssert(on, AssertMetric.infinite(on.family()), null);
        }
    }
}
