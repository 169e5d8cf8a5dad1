package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A route's state for each of the few interfaces that have any. It is empty for most routes, and then costs little. */
public class PerInterface<T> {
    private InterfaceSet keys = InterfaceSet.EMPTY;
    private List<T> values = List.of();

    /** Returns the interfaces that have state. The set is a snapshot, so state may change while it is walked. */
    public final InterfaceSet interfaces() {
        return keys;
    }

    public final boolean isEmpty() {
        return keys.isEmpty();
    }

    public final @Nullable T get(@Nullable Interface on) {
        int position = on == null ? -1 : keys.positionOf(on);
        return position < 0 ? null : values.get(position);
    }

    /** Returns a snapshot of the states, in the order of their interfaces. */
    public final List<T> states() {
        return values;
    }

    public final InterfaceSet where(Predicate<T> test) {
        return keys.filter(on -> test.test(values.get(keys.positionOf(on))));
    }

    /** Adds a route's state for an interface that has none, if the gate admits it. */
    public final boolean addIfAdmitted(Route route, Interface on, T state) {
        boolean admitted = route.context.gate().admitsState(route, on);
        if (admitted) {
            add(on, state);
        }
        return admitted;
    }

    /** Adds state for an interface that has none. */
    public final void add(Interface on, T state) {
        keys = keys.with(on);
        List<T> grown = new ArrayList<>(values);
        grown.add(keys.positionOf(on), state);
        values = List.copyOf(grown);
    }

    public final void remove(Interface on) {
        int position = keys.positionOf(on);
        if (position >= 0) {
            List<T> shrunk = new ArrayList<>(values);
            shrunk.remove(position);
            values = List.copyOf(shrunk);
            keys = keys.without(on);
        }
    }
}
