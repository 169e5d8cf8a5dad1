package org.pimfabric.providers.openflow;

import java.util.List;
import org.onosproject.event.EventDeliveryService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRuleEvent;
import org.onosproject.net.flow.FlowRuleProviderService;
import org.onosproject.net.flow.FlowRuleStore;

/** One switch's rules in the running ONOS. Its provider service cannot take a slice cheaply, so counters go around it. */
record OnosRules(DeviceId device, FlowRuleProviderService core, FlowRuleStore store, EventDeliveryService events)
        implements StoredRules {
    @Override
    public Iterable<FlowEntry> all() {
        return store.getFlowEntries(device);
    }

    @Override
    public void reportAll(List<FlowEntry> found) {
        core.pushFlowMetrics(device, found);
    }

    @Override
    public void reportSome(List<FlowEntry> found) {
        core.pushFlowMetricsWithoutFlowMissing(device, found);
    }

    @Override
    public boolean count(FlowEntry found) {
        FlowEntry stored = store.getFlowEntry(found);
        if (stored == null
                || !stored.isPermanent()
                || stored.state() == FlowEntry.FlowEntryState.PENDING_REMOVE
                || !stored.exactMatch(found)) {
            return false;
        }
        // ONOS's statistics keep the last three readings of a rule. These share the stored match and actions.
        FlowRuleEvent event = store.addOrUpdateFlowRule(
                new DefaultFlowEntry(stored, found.state(), found.life(), found.packets(), found.bytes()));
        if (event != null) {
            events.post(event);
        }
        return true;
    }

    /** ONOS then writes the rule again, or forgets it if it was to be removed. */
    @Override
    public void reportMissing(FlowEntry stored) {
        core.flowRemoved(stored);
    }
}
