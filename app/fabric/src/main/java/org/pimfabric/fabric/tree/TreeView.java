package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.pimfabric.fabric.bandwidth.BandwidthBookings;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** One stream's way through the fabric, at one moment. */
@AutoValue
public abstract class TreeView {
    /** A flow rule of the stream. */
    @AutoValue
    public abstract static class Rule {
        public abstract Hop hop();

        public abstract FlowStatus status();

        public static Rule of(Hop hop, FlowStatus status) {
            return new AutoValue_TreeView_Rule(hop, status);
        }
    }

    /** An outgoing interface that gets nothing, because the stream's booking does not fit on the way to it. */
    @AutoValue
    public abstract static class Refusal {
        public abstract String interfaceName();

        /** Of a port that is full. */
        public abstract PortLoad load();

        public static Refusal of(String interfaceName, PortLoad load) {
            return new AutoValue_TreeView_Refusal(interfaceName, load);
        }
    }

    public abstract SourceGroup stream();

    public abstract ForwardingEntry entry();

    /** One for each switch on the tree, the root first; none if the incoming interface is absent or its switch is. */
    public abstract List<Rule> rules();

    /** The rules that drop the stream where it arrives on another interface. */
    public abstract List<Rule> drops();

    /** The outgoing interfaces to which there is no path. */
    public abstract List<String> unreachable();

    /** What the stream has booked on each port that it leaves by, or zero. */
    public abstract long kilobitsPerSecond();

    public abstract List<Refusal> refusals();

    /** The way around each link of the tree that the switches protect. */
    public abstract Map<Link, List<Link>> detours();

    public static TreeView of(
            SourceGroup stream,
            Tree tree,
            List<Rule> rules,
            List<Rule> drops,
            BandwidthBookings bookings,
            Paths paths) {
        List<Refusal> refusals = new ArrayList<>();
        tree.refused().forEach((name, full) -> refusals.add(Refusal.of(name, bookings.load(full))));
        Map<Link, List<Link>> detours = new TreeMap<>();
        tree.mainHops().forEach(hop -> hop.detours().forEach(detour -> detours.put(detour.around(), detour.path())));
        detours.values().removeIf(path -> !path.stream().allMatch(paths::has));
        return new AutoValue_TreeView(
                stream,
                tree.entry(),
                List.copyOf(rules),
                List.copyOf(drops),
                tree.unreachable(),
                tree.rate(),
                List.copyOf(refusals),
                Collections.unmodifiableMap(detours));
    }
}
