package org.pimfabric.router.membership;

import java.util.List;
import java.util.function.LongConsumer;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Timers;

/** The general queries after a time in which reports and leaves were lost. The first is answered at once. */
final class RollCall {
    /** The Max Response Time of each query. The next is sent when it is over, and covers for lost answers. */
    private static final List<Long> RESPONSE_TIMES = List.of(500L, 4_000L, 8_000L);

    private static final long SLACK = 2_000;

    private final Timer next;
    private final LongConsumer query;
    private long longestResponse;
    private int sent;

    /** {@code query} sends a general query with a Max Response Time. */
    RollCall(Timers timers, LongConsumer query) {
        this.next = timers.create(this::send);
        this.query = query;
    }

    /**
     * Returns how long it lasts.
     *
     * @param responseTimeIsFixed whether hosts take the whole Query Response Interval whatever a query says (IGMPv1)
     */
    long start(long queryResponseInterval, boolean responseTimeIsFixed) {
        longestResponse = queryResponseInterval;
        sent = 0;
        send();
        return RESPONSE_TIMES.stream().mapToLong(this::limited).sum()
                + (responseTimeIsFixed ? queryResponseInterval : SLACK);
    }

    void cancel() {
        next.cancel();
    }

    private void send() {
        long responseTime = limited(RESPONSE_TIMES.get(sent++));
        query.accept(responseTime);
        if (sent < RESPONSE_TIMES.size()) {
            next.set(responseTime);
        }
    }

    private long limited(long responseTime) {
        return Math.min(responseTime, longestResponse);
    }
}
