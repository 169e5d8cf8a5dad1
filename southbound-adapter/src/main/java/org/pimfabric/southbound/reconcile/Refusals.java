package org.pimfabric.southbound.reconcile;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.southbound.packets.Refusal;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One switch's errors, until the changes that they are about have been judged, and the flows that it refuses now. */
final class Refusals {
    private static final Logger LOG = LoggerFactory.getLogger(Refusals.class);

    static final String UNANSWERED = "it has not answered";
    static final String UNEXPLAINED = "it refused a flow, and ONOS did not pass on why";
    static final String NOT_HELD = "it took a flow without an error, and does not hold it as it was written";

    /** More than can be in flight. */
    private static final int KEPT = 4_096;

    private final Map<Long, Refusal> byCookie = new LinkedHashMap<>();
    private final Map<Long, Refusal> byGroup = new LinkedHashMap<>();
    private final Map<String, Integer> flowsByCause = new TreeMap<>();
    private final DeviceId device;

    Refusals(DeviceId device) {
        this.device = device;
    }

    void heard(Refusal refusal) {
        Map<Long, Refusal> errors = refusal.isOfGroup ? byGroup : byCookie;
        errors.put(refusal.id, refusal);
        if (errors.size() > KEPT) {
            errors.remove(errors.keySet().iterator().next());
        }
    }

    /** To be called as a rule is sent, so that an error about an earlier try is not taken for this one's. */
    void forget(FlowRule rule) {
        if (!byCookie.isEmpty()) {
            byCookie.remove(rule.id().value());
        }
    }

    void forget(GroupId group) {
        byGroup.remove((long) group.id());
    }

    @Nullable
    Refusal of(FlowRule rule) {
        return byCookie.isEmpty() ? null : byCookie.get(rule.id().value());
    }

    @Nullable
    Refusal of(GroupId group) {
        return byGroup.get((long) group.id());
    }

    /** Notes why a flow has failed, or with null that it has not. */
    void mark(DesiredFlow flow, @Nullable String cause) {
        if (cause != null && flowsByCause.merge(cause, 1, Integer::sum) == 1 && flow.refusal == null) {
            LOG.warn("{} lacks a rule that it should hold, because {}", device, cause);
        }
        if (flow.refusal != null) {
            flowsByCause.merge(flow.refusal, -1, (count, less) -> count == 1 ? null : count + less);
        }
        flow.refusal = cause;
    }

    Map<String, Integer> flowsByCause() {
        return Collections.unmodifiableMap(new TreeMap<>(flowsByCause));
    }
}
