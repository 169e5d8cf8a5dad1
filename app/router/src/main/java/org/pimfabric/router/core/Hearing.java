package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which interfaces the router cannot listen on for now, and the clocks that stand still because of that. */
public final class Hearing {
    private final Interfaces interfaces;
    private final ListeningClock everyLink;
    private final ListeningClock routerLinks;
    private final Map<Interface, List<ListeningClock>> stopped = new HashMap<>();

    Hearing(Interfaces interfaces, Timers timers) {
        this.interfaces = interfaces;
        everyLink = new ListeningClock(timers);
        routerLinks = new ListeningClock(timers);
    }

    /** Returns a clock that stands still while any interface cannot be heard. */
    public Timers everyLink() {
        return everyLink;
    }

    /** Returns a clock that stands still while an interface with PIM neighbors cannot be heard. */
    public Timers routerLinks() {
        return routerLinks;
    }

    /** Returns whether that is news. */
    public boolean lose(Interface on) {
        if (stopped.containsKey(on)) {
            return false;
        }
        List<ListeningClock> clocks = on.neighbors().count() == 0
                ? List.of(on.clock(), everyLink)
                : List.of(on.clock(), everyLink, routerLinks);
        clocks.forEach(ListeningClock::stop);
        stopped.put(on, clocks);
        return true;
    }

    /** Returns whether that is news. */
    public boolean regain(Interface on) {
        List<ListeningClock> clocks = stopped.remove(on);
        if (clocks != null) {
            clocks.forEach(ListeningClock::start);
        }
        return clocks != null;
    }

    public List<ListeningClock> allClocks() {
        List<ListeningClock> clocks = new ArrayList<>(List.of(everyLink, routerLinks));
        interfaces.all().forEach(on -> clocks.add(on.clock()));
        return clocks;
    }
}
