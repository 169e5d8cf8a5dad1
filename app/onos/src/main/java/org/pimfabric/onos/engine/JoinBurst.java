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
    /** This many new streams, with no pause between them, are planned at once. The rest are a burst. */
    static final int THRESHOLD = 256;

    static final long PAUSE_MILLIS = 20;
    static final long LONGEST_HOLD_MILLIS = 500;

    private final BiConsumer<SourceGroup, ForwardingEntry> planner;
    private final Map<SourceGroup, ForwardingEntry> held = new LinkedHashMap<>();
    private int sincePause;
    private long lastAt;
    private long heldSince;

    JoinBurst(BiConsumer<SourceGroup, ForwardingEntry> planner) {
        this.planner = planner;
    }

    /** Takes the entry of a stream that the planner does not have. */
    void add(SourceGroup stream, ForwardingEntry entry, long now) {
        sincePause = now - lastAt < PAUSE_MILLIS ? sincePause + 1 : 1;
        lastAt = now;
        if (held.isEmpty() && sincePause <= THRESHOLD) {
            planner.accept(stream, entry);
            return;
        }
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
        return held.isEmpty() ? Long.MAX_VALUE : Math.min(lastAt + PAUSE_MILLIS, heldSince + LONGEST_HOLD_MILLIS);
    }

    void release() {
        held.forEach(planner);
        held.clear();
        sincePause = 0;
    }
}
