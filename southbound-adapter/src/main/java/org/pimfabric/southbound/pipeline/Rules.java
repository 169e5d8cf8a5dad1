package org.pimfabric.southbound.pipeline;

import org.onosproject.core.ApplicationId;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.PipelineSettings;

/** What a rule is in every pipeline. */
final class Rules {
    private Rules() {}

    /** The reconciler tells a flow's rules apart by the cookie and the priority that each level gives them. */
    static FlowRule.Builder begin(ApplicationId app, PipelineSettings settings, Flow flow, int level) {
        return DefaultFlowRule.builder()
                .withCookie(Cookies.of(app, flow, level))
                .withPriority(settings.priorityOf(flow.key()) + level)
                .makePermanent();
    }
}
