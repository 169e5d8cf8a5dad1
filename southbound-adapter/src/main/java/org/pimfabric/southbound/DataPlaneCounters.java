package org.pimfabric.southbound;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLongArray;
import org.pimfabric.fabric.edge.Arrival;

/** The data plane's counters. Any thread may use them. */
public final class DataPlaneCounters {
    public enum Count {
        PUNTED_CONTROL,
        PUNTED_MISSED,
        PUNTED_COPIED,
        PUNTS_WITHOUT_COOKIE,
        DROPPED_CONTROL_QUEUE_FULL,
        DROPPED_DATA_QUEUE_FULL,
        DROPPED_NOT_ON_AN_INTERFACE,
        PACKETS_SENT,
        FLOWS_ADDED,
        FLOWS_REMOVED,
        FLOWS_FAILED,
        GROUPS_ADDED,
        GROUPS_REMOVED,
        METERS_UNAVAILABLE,
        REPAIRS
    }

    private final AtomicLongArray counts = new AtomicLongArray(Count.values().length);

    @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
    public void add(Count count) {
        counts.incrementAndGet(count.ordinal());
    }

    /** Counts a packet that found no room on its way to the router. */
    public void queueFull(Arrival.Kind kind) {
        add(kind == Arrival.Kind.BULK ? Count.DROPPED_DATA_QUEUE_FULL : Count.DROPPED_CONTROL_QUEUE_FULL);
    }

    /** By name, as in {@code flows-added}. */
    public Map<String, Long> snapshot() {
        Map<String, Long> byName = new TreeMap<>();
        int index = 0;
        for (Count count : Count.values()) {
            byName.put(count.name().toLowerCase(Locale.ROOT).replace('_', '-'), counts.get(index++));
        }
        return Collections.unmodifiableMap(byName);
    }

    public void clear() {
        for (int i = 0; i < counts.length(); i++) {
            counts.set(i, 0);
        }
    }
}
