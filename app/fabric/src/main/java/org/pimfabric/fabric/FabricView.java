package org.pimfabric.fabric;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.RoomView;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.router.forwarding.SourceGroup;

/** Questions about the data plane. Ask on the router's thread; the answers are immutable. */
public interface FabricView {
    List<Edge> edges();

    Topology topology();

    /** One for each switch of the topology. */
    List<SwitchView> switches();

    List<UnusedSwitch> unusedSwitches();

    /** Returns why an edge can hear nothing, if that is because its switch has refused a punt. */
    @Nullable
    String refusalFor(Edge edge);

    RoomView room();

    /** If not zero, the table of a switch to which the operator's own rules must lead the packets. */
    int entryTable(String device);

    /** The name that the operator gave a switch, if any. */
    @Nullable
    String nameOf(String device);

    /** Returns null for a stream that has no forwarding entry. */
    @Nullable
    TreeView tree(SourceGroup stream);

    /** What is booked out of each port that has a booking or a known capacity. */
    List<PortLoad> loads();

    /** Counts of packets and of writes to the switches, by name. */
    Map<String, Long> counters();

    void clearCounters();
}
