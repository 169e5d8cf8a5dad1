package org.pimfabric.southbound.reconcile;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.onosproject.net.flow.FlowRule;

/** Finds the app's rules that ONOS holds for one switch and that no slot knows. */
final class FlowAudit {
    private Set<RuleKey> suspects = Set.of();

    /**
     * A rule is a stray only if two audits running say so, as one may have seen it just before we removed it. An earlier
     * run's rules, which no slot can come to own, need not wait.
     */
    List<FlowRule> strays(Map<RuleKey, ? extends FlowRule> found, Set<RuleKey> known, boolean atOnce) {
        Set<RuleKey> unknown = new HashSet<>();
        List<FlowRule> strays = new ArrayList<>();
        found.forEach((key, rule) -> {
            if (known.contains(key)) {
                return;
            }
            if (atOnce || suspects.contains(key)) {
                strays.add(rule);
            } else {
                unknown.add(key);
            }
        });
        suspects = unknown;
        return strays;
    }
}
