package org.pimfabric.southbound;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.onosproject.net.flow.FlowRule;

/** Finds the app's rules that ONOS holds for one switch and that no slot knows. */
final class FlowAudit {
    private Set<FlowRule> suspects = Set.of();

    /**
     * A rule is a stray only if two audits running say so, as one may have seen it just before we removed it. An earlier
     * run's rules, which no slot can come to own, need not wait.
     */
    List<FlowRule> strays(Set<? extends FlowRule> found, Set<FlowRule> known, boolean atOnce) {
        Set<FlowRule> unknown = new HashSet<>();
        List<FlowRule> strays = new ArrayList<>();
        for (FlowRule rule : found) {
            if (!known.contains(rule)) {
                (atOnce || suspects.contains(rule) ? strays : unknown).add(rule);
            }
        }
        suspects = unknown;
        return strays;
    }
}
