package org.pimfabric.simulator.onos;

import java.util.Map;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;

/** Hears, on the controller's loop, what the adapter takes from ONOS's polls. */
public interface PollListener {
    /** A rule whose counters the router wants has been read. */
    void polled(FlowEntry entry);

    /** A poll has not found a rule that an earlier one had. */
    void missing(FlowRule rule);

    /** A switch has reported its groups, by id, each as {@link BucketText} has it. */
    void bucketsRead(String device, Map<Integer, String> groups);
}
