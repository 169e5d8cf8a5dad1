package org.pimfabric.bench;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.InstantSwitches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.SourceGroup;

/**
 * What the planner benchmark writes to the switches, counted in a run that is not timed.
 *
 * @param treesOnLink how many trees crossed the link
 * @param movedTrees how many of those took other links
 * @param otherTreesTouched how many of the rest did, or got a flow-mod of their own
 * @param flows the flows in each switch before the failure
 * @param groups the groups in each switch before the failure
 */
record LinkFailure(
        int treesOnLink,
        int movedTrees,
        int otherTreesTouched,
        IntSummaryStatistics flows,
        IntSummaryStatistics groups) {
    static LinkFailure count(int streams) {
        Tables tables = new Tables();
        LoadedFabric fabric = new LoadedFabric(streams, tables);
        fabric.planAll();
        IntSummaryStatistics flows = tables.perSwitch(Flow::key);
        IntSummaryStatistics groups = tables.perSwitch(Flow::group);
        Link link = fabric.typicalLink();
        Set<Address> onLink =
                fabric.streamsOn(link).stream().map(SourceGroup::group).collect(Collectors.toSet());

        Map<SourceGroup, List<Link>> before = fabric.paths();
        tables.groupsTouched.clear();
        fabric.change(fabric.without(link));

        fabric.paths().forEach((stream, links) -> {
            if (!links.equals(before.get(stream))) {
                tables.groupsTouched.add(stream.group());
            }
        });
        int moved = (int) tables.groupsTouched.stream().filter(onLink::contains).count();
        return new LinkFailure(onLink.size(), moved, tables.groupsTouched.size() - moved, flows, groups);
    }

    private static final class Tables extends InstantSwitches {
        final Map<Flow.Key, Flow> flows = new HashMap<>();
        /** Each stream has a multicast group of its own. */
        final Set<Address> groupsTouched = new HashSet<>();

        @Override
        public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable done) {
            remove.forEach(flows::remove);
            remove.forEach(this::touch);
            install.forEach(flow -> flows.put(flow.key(), flow));
            install.forEach(flow -> touch(flow.key()));
            done.run();
        }

        private void touch(Flow.Key key) {
            Prefix destination = key.match().destination();
            if (destination != null && destination.address().isRoutableGroup()) {
                groupsTouched.add(destination.address());
            }
        }

        IntSummaryStatistics perSwitch(Function<Flow, @Nullable Object> item) {
            return flows.values().stream()
                    .collect(Collectors.groupingBy(flow -> flow.key().device()))
                    .values()
                    .stream()
                    .mapToInt(table -> (int) table.stream()
                            .map(item)
                            .filter(Objects::nonNull)
                            .distinct()
                            .count())
                    .summaryStatistics();
        }
    }
}
