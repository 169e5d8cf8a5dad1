package org.pimfabric.southbound;

import java.util.HashMap;
import java.util.Map;
import org.onosproject.net.DeviceId;
import org.pimfabric.southbound.pipeline.Pipeline;

/** What the app has put into one switch during one connection. */
final class Tables {
    final Pipeline pipeline;

    /** The rules that have been sent and not removed. */
    final Map<RuleKey, Slot> rules = new HashMap<>();

    final GroupTable groups;
    final MeterTable meters;
    final FilterTable filters;

    /** {@code onMeterChange} runs when a meter in use gets another id, or loses it. */
    Tables(Context context, DeviceId device, Pipeline pipeline, Runnable onMeterChange) {
        this.pipeline = pipeline;
        groups = new GroupTable(context, device, pipeline::keeps);
        meters = new MeterTable(context, device, onMeterChange);
        filters = new FilterTable(context, device);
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
