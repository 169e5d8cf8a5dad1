package org.pimfabric.onos.engine;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/**
 * Keeps the new streams of a burst of joins from the planner until the joins have gone upstream. Writing a stream's
 * rules costs several times what its join does, and they are of no use before its packets come.
 */
final class JoinBurst {
    /** More new streams than this in one batch of events begin a burst. One full Join/Prune message is enough. */
    static final int THRESHOLD = 64;

    /** Ends a burst. It outlasts a collection, and the time that a neighbour may wait for what was passed on. */
    static final long PAUSE_MILLIS = 100;

    static final long LONGEST_HOLD_MILLIS = 500;

    private final BiConsumer<SourceGroup, ForwardingEntry> planner;
    private final Map<SourceGroup, ForwardingEntry> held = new LinkedHashMap<>();
    private long lastAt;
    private long heldSince;

    JoinBurst(BiConsumer<SourceGroup, ForwardingEntry> planner) {
        this.planner = planner;
    }

    /** Takes the entry of a stream that the planner does not have. */
    void add(SourceGroup stream, ForwardingEntry entry, long now) {
        lastAt = now;
        if (held.isEmpty()) {
            heldSince = now;
        }
        held.put(stream, entry);
    }

    void forget(SourceGroup stream) {
        held.remove(stream);
    }

    /** When {@link #release} is due. */
    long deadline() {
        if (held.isEmpty()) {
            return Long.MAX_VALUE;
        }
        return held.size() <= THRESHOLD ? lastAt : Math.min(lastAt + PAUSE_MILLIS, heldSince + LONGEST_HOLD_MILLIS);
    }

    void release() {
        held.forEach(planner);
        held.clear();
    }
}
