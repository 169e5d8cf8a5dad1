package org.pimfabric.router.core;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.view.EventView;

/** The latest state changes, each with its cause, for the operator's timeline. */
public final class Journal {
    private static final int CAPACITY = 10_000;

    private final Timers timers;
    private final Deque<EventView> events = new ArrayDeque<>();
    private long sequence;

    public Journal(Timers timers) {
        this.timers = timers;
    }

    /** Records a change, such as "neighbour 192.0.2.2 down", and its cause, such as "its holdtime ran out". */
    public void record(
            EventView.Kind kind,
            @Nullable Interface on,
            @Nullable Address source,
            @Nullable Address group,
            String change,
            String cause) {
        if (events.size() == CAPACITY) {
            events.removeFirst();
        }
        events.addLast(EventView.of(
                ++sequence, timers.now(), kind, on == null ? null : on.name(), source, group, change, cause));
    }

    /** Returns the events after a sequence number, oldest first. */
    public List<EventView> after(long number) {
        List<EventView> newer = new ArrayList<>();
        for (Iterator<EventView> each = events.descendingIterator(); each.hasNext(); ) {
            EventView event = each.next();
            if (event.sequence() <= number) {
                break;
            }
            newer.add(event);
        }
        Collections.reverse(newer);
        return newer;
    }
}
