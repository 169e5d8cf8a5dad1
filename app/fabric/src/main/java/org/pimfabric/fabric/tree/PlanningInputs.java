package org.pimfabric.fabric.tree;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.BandwidthBookings;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.protection.Backups;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.fabric.topology.Topology;

/** What every tree is built on. It is made anew when the edges or the topology change. */
final class PlanningInputs {
    final Edges edges;
    final BandwidthBookings bookings;
    final Paths paths;
    final Backups backups;
    private @Nullable PlanningInputs allReachable;

    PlanningInputs(Topology topology, Edges edges, BandwidthBookings bookings) {
        this.edges = edges;
        this.bookings = bookings;
        paths = new Paths(topology, edges::hasPort);
        backups = new Backups(paths);
    }

    boolean everySwitchIsReachable() {
        return paths.topology().unreachable().isEmpty();
    }

    /** The inputs for trees that the switches hold already, laid when they could all be reached. */
    PlanningInputs asIfAllReachable() {
        if (allReachable == null) {
            allReachable = everySwitchIsReachable()
                    ? this
                    : new PlanningInputs(paths.topology().withUnreachable(Set.of()), edges, bookings);
        }
        return allReachable;
    }
}
