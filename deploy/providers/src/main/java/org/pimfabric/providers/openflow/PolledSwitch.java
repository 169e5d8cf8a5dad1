package org.pimfabric.providers.openflow;

import java.time.Duration;
import java.util.List;
import org.onosproject.net.flow.FlowRule;

/** What polling asks of one switch, and of the clock. */
interface PolledSwitch {
    void requestTableSizes();

    /** Asks for the rules whose cookies have these bits, and returns the xid that the reply will have. */
    long requestRules(long cookie, long cookieMask);

    void delete(List<FlowRule> rules);

    /** Runs the task on the polling thread, unless the switch has another master by then, or has gone. */
    void later(Duration delay, Runnable task);
}
