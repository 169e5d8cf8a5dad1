package org.pimfabric.router.core;

import java.util.ArrayDeque;
import java.util.Deque;

/** The routes whose inputs have changed during the current event. */
public final class Agenda {
    private final Deque<Route> touched = new ArrayDeque<>();

    void add(Route route) {
        touched.addLast(route);
    }

    /** Evaluates touched routes until none is left, and so until every state machine is at rest. */
    public void settle() {
        for (Route next = touched.pollFirst(); next != null; next = touched.pollFirst()) {
            next.run();
        }
    }
}
