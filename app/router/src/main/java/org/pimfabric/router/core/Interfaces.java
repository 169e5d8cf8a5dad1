package org.pimfabric.router.core;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Family;
import org.pimfabric.router.config.InterfaceConfig;

/** The interfaces of one family that are up. */
public final class Interfaces {
    private final Family family;
    private final Timers timers;
    private final Map<String, Interface> byName = new HashMap<>();
    private InterfaceSet all = InterfaceSet.EMPTY;
    private int nextIndex;

    public Interfaces(Family family, Timers timers) {
        this.timers = timers;
        this.family = family;
    }

    public InterfaceSet all() {
        return all;
    }

    public @Nullable Interface named(String name) {
        return byName.get(name);
    }

    public Interface add(InterfaceConfig config) {
        Interface added = new Interface(nextIndex++, family, config, timers);
        byName.put(config.name(), added);
        all = all.with(added);
        return added;
    }

    /** Applies a configuration that keeps the interface's primary address. */
    public void reconfigure(Interface changed, InterfaceConfig config) {
        changed.reconfigure(config);
    }

    public void remove(Interface removed) {
        removed.goDown();
        byName.remove(removed.name());
        all = all.without(removed);
    }
}
