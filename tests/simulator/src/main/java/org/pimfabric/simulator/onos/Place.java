package org.pimfabric.simulator.onos;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficSelector;

/** What OpenFlow knows a rule by. A rule that is added replaces the one in its place. */
record Place(int table, int priority, TrafficSelector selector, int hash) {
    static Place of(FlowRule rule) {
        int table = ((IndexTableId) rule.table()).id();
        return new Place(
                table, rule.priority(), rule.selector(), Objects.hash(table, rule.priority(), rule.selector()));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Place that
                && hash == that.hash
                && table == that.table
                && priority == that.priority
                && selector.equals(that.selector);
    }

    /** ONOS is slow to hash a selector, so that is done once. */
    @Override
    public int hashCode() {
        return hash;
    }
}
