package org.pimfabric.simulator.network;

import java.util.PriorityQueue;

/** Virtual time in milliseconds. Events of the same instant run in the order in which they were scheduled. */
public final class Scheduler {
    /** Far more than any sound network needs, so only a storm gets here. */
    private static final int MAX_PENDING = 200_000;

    private static final int MAX_EVENTS_AT_ONE_INSTANT = 500_000;

    private record Event(long time, long order, Runnable action) implements Comparable<Event> {
        @Override
        public int compareTo(Event other) {
            return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
        }
    }

    private final PriorityQueue<Event> events = new PriorityQueue<>();
    private long now;
    private long scheduled;

    public long now() {
        return now;
    }

    public void after(long delay, Runnable action) {
        if (events.size() == MAX_PENDING) {
            throw new Violation("a storm: " + MAX_PENDING + " frames are under way");
        }
        events.add(new Event(now + delay, scheduled++, action));
    }

    public void advance(long millis) {
        long end = now + millis;
        int atThisInstant = 0;
        while (!events.isEmpty() && events.element().time() <= end) {
            Event event = events.remove();
            atThisInstant = event.time() == now ? atThisInstant + 1 : 0;
            if (atThisInstant == MAX_EVENTS_AT_ONE_INSTANT) {
                throw new Violation("a router is busy for ever at one instant");
            }
            now = event.time();
            event.action().run();
        }
        now = end;
    }
}
