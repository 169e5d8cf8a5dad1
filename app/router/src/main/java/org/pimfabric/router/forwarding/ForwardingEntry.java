package org.pimfabric.router.forwarding;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the switches must do with one stream; interfaces are given by name. Every entry is for one source, on a shared
 * tree too, so that no rule can hide a new source. A packet that arrives on an interface which is neither {@link #iif}
 * nor in {@link #dropOn} must reach the router as {@link Punt#MISSED}.
 */
@AutoValue
public abstract class ForwardingEntry {
    /** The kind of tree that brings the stream. */
    public enum Tree {
        SOURCE,
        SHARED,
        DENSE
    }

    public abstract Tree tree();

    /** Where the stream is accepted, or null if nowhere. With no way out it is dropped there, and still counted. */
    public abstract @Nullable String iif();

    /** The ways out on which the TTL is decremented and the source MAC becomes the interface's. */
    public abstract List<String> routed();

    /** The ways out that share a subnet with the iif: the packet leaves unchanged but for its VLAN tag. */
    public abstract List<String> bridged();

    /** Whether packets accepted on the iif must also reach the router, as {@link Punt#COPIED}. */
    public abstract boolean copyToRouter();

    /** Other interfaces on which the stream arrives, and on which the router has seen enough of it. */
    public abstract List<String> dropOn();

    /** Returns whether the stream has any way out. */
    public final boolean forwards() {
        return !routed().isEmpty() || !bridged().isEmpty();
    }

    public static ForwardingEntry of(
            Tree tree,
            @Nullable String iif,
            List<String> routed,
            List<String> bridged,
            boolean copyToRouter,
            List<String> dropOn) {
        return new AutoValue_ForwardingEntry(
                tree, iif, List.copyOf(routed), List.copyOf(bridged), copyToRouter, List.copyOf(dropOn));
    }
}
