package org.pimfabric.providers.openflow;

import java.util.List;
import org.onosproject.net.flow.FlowEntry;

/** What ONOS holds for one switch, and the ways to tell it what the switch holds. */
interface StoredRules {
    Iterable<FlowEntry> all();

    /** Reports the whole table. ONOS takes every rule that is not in it for missing. */
    void reportAll(List<FlowEntry> found);

    /** Reports some rules for ONOS to judge. However few they are, it goes through all that it has stored. */
    void reportSome(List<FlowEntry> found);

    /** Takes the counters of the rules that need no judging, and returns the others. The store's size costs nothing. */
    List<FlowEntry> count(List<FlowEntry> found);

    void reportMissing(FlowEntry stored);
}
