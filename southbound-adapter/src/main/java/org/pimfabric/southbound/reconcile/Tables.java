package org.pimfabric.southbound.reconcile;

import java.util.HashMap;
import java.util.Map;
import org.onosproject.net.DeviceId;
import org.pimfabric.southbound.pipeline.Pipeline;

/** What the app has put into one switch during one connection. */
public final class Tables {
    final Pipeline pipeline;

    /** The rules that have been sent and not removed. */
    public final Map<RuleKey, DesiredFlow> rules = new HashMap<>();

    public final GroupTable groups;
    public final MeterTable meters;
    final FilterTable filters;

    /** {@code onMeterChange} runs when a meter in use gets another id, or loses it. */
    Tables(ReconcilerServices services, DeviceId device, Pipeline pipeline, Runnable onMeterChange) {
        this.pipeline = pipeline;
        groups = new GroupTable(services, device, pipeline::keeps);
        meters = new MeterTable(services, device, onMeterChange);
        filters = new FilterTable(services, device);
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
