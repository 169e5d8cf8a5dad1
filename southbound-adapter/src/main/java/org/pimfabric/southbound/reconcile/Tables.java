package org.pimfabric.southbound.reconcile;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.onosproject.net.DeviceId;
import org.pimfabric.southbound.pipeline.Pipeline;

/** What the app has put into one switch. */
final class Tables {
    Pipeline pipeline;

    /** The rules that have been sent and not removed. An audit reads it from another thread. */
    final Map<RuleKey, DesiredFlow> rules = new ConcurrentHashMap<>();

    final Leftovers leftovers = new Leftovers();

    /** The flows whose rule the switch has accepted, and has not yet been seen to hold. */
    final Set<DesiredFlow> unseen = new HashSet<>();

    final Refusals refusals;
    final GroupTable groups;
    final MeterTable meters;
    final FilterTable filters;

    /** {@code onMeterChange} runs when a meter in use gets another id, or loses it. */
    Tables(ReconcilerServices services, DeviceId device, Pipeline pipeline, Runnable onMeterChange) {
        this.pipeline = pipeline;
        refusals = new Refusals(device);
        groups = new GroupTable(services, device, refusals, pipeline::keeps);
        meters = new MeterTable(services, device, onMeterChange);
        filters = new FilterTable(services, device);
    }

    /** Takes what the switch held at the first contact, so that only the difference need be written. */
    void offer(Inventory found) {
        leftovers.addAll(found.flows.values());
        groups.offer(found.groups.values());
        meters.offer(found.meters.values());
    }

    void audit(Inventory found, boolean removeStrays) {
        groups.audit(found, removeStrays);
        meters.audit(found, removeStrays);
        filters.audit(found, removeStrays);
    }

    void close() {
        groups.close();
        meters.close();
    }
}
