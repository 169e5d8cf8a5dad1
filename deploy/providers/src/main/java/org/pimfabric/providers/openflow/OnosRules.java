package org.pimfabric.providers.openflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
    public List<FlowEntry> count(List<FlowEntry> found) {
        List<FlowEntry> doubtful = new ArrayList<>();
        List<FlowRuleEvent> readings = new ArrayList<>();
        for (FlowEntry rule : found) {
            FlowEntry stored = store.getFlowEntry(rule);
            if (stored != null && isMeantToStay(stored) && stored.exactMatch(rule)) {
                // ONOS's statistics keep the last three readings of a rule. These share the stored match and actions.
                FlowEntry reading =
                        new DefaultFlowEntry(stored, rule.state(), rule.life(), rule.packets(), rule.bytes());
                Optional.ofNullable(store.addOrUpdateFlowRule(reading)).ifPresent(readings::add);
            } else {
                doubtful.add(rule);
            }
        }
        // Posted together, they wake the listeners' threads once and not once each.
        readings.forEach(events::post);
        return doubtful;
    }

    private static boolean isMeantToStay(FlowEntry stored) {
        return stored.isPermanent() && stored.state() != FlowEntry.FlowEntryState.PENDING_REMOVE;
    }

    /** ONOS then writes the rule again, or forgets it if it was to be removed. */
    @Override
    public void reportMissing(FlowEntry stored) {
        core.flowRemoved(stored);
    }
}
