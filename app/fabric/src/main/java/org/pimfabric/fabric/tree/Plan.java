package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.router.forwarding.ForwardingEntry;

/** All that another planner needs to lay a stream over the switches just as this one has. */
@AutoValue
public abstract class Plan {
    public abstract ForwardingEntry entry();

    /** None for a stream on a shared trunk, whose links follow from the topology. */
    public abstract List<Link> links();

    public static Plan of(ForwardingEntry entry, List<Link> links) {
        return new AutoValue_Plan(entry, List.copyOf(links));
    }
}
