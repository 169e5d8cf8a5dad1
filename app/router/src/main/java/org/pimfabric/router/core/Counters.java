package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.pimfabric.packet.Family;
import org.pimfabric.router.view.CounterView;

/** Messages received, sent and dropped, by interface. Names are lower-case words joined by hyphens. */
public final class Counters {
    private final Map<String, Map<String, long[]>> received = new TreeMap<>();
    private final Map<String, Map<String, long[]>> sent = new TreeMap<>();
    private final Map<String, Map<String, long[]>> dropped = new TreeMap<>();

    public void received(Interface on, String messageType) {
        increment(received, on, messageType);
    }

    public void sent(Interface on, String messageType) {
        increment(sent, on, messageType);
    }

    public void dropped(Interface on, String reason) {
        increment(dropped, on, reason);
    }

    public void clear() {
        received.clear();
        sent.clear();
        dropped.clear();
    }

    public List<CounterView> view(Family family) {
        List<CounterView> views = new ArrayList<>();
        collect(received, family, CounterView.Kind.RECEIVED, views);
        collect(sent, family, CounterView.Kind.SENT, views);
        collect(dropped, family, CounterView.Kind.DROPPED, views);
        return views;
    }

    private static void increment(Map<String, Map<String, long[]>> table, Interface on, String name) {
        table.computeIfAbsent(on.name(), unused -> new TreeMap<>()).computeIfAbsent(name, unused -> new long[1])[0]++;
    }

    private static void collect(
            Map<String, Map<String, long[]>> table, Family family, CounterView.Kind kind, List<CounterView> views) {
        table.forEach((interfaceName, counts) -> counts.forEach(
                (name, count) -> views.add(CounterView.of(interfaceName, family, kind, name, count[0]))));
    }
}
