package org.pimfabric.southbound.reconcile;

import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowRule;

/** A rule as the key of a map. ONOS's own hash of a rule is slow, and the same for many groups of one range. */
final class RuleKey {
    private final FlowRule rule;

    RuleKey(FlowRule rule) {
        this.rule = rule;
    }

    FlowRule rule() {
        return rule;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof RuleKey
                && rule.id().equals(((RuleKey) other).rule.id())
                && rule.equals(((RuleKey) other).rule);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(rule.id().value());
    }
}
