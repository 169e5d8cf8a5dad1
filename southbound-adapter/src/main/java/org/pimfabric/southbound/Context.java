package org.pimfabric.southbound;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import org.pimfabric.fabric.rules.Budget;

/** What the parts of the adapter share. */
final class Context {
    private static final int FIRST_GROUP = 0x5000_0000;

    final Onos onos;
    final Loop loop;
    final Pipeline pipeline;
    final Tally tally = new Tally();

    /** The cookies of every punt rule written so far. ONOS's packet threads read this. */
    final Map<Long, Budget> puntCookies = new ConcurrentHashMap<>();

    // ONOS ignores a new group whose key or id is still pending deletion, so each run starts somewhere else.
    private int lastGroup = FIRST_GROUP + (ThreadLocalRandom.current().nextInt(1 << 12) << 16);

    Context(Onos onos, Loop loop) {
        this.onos = onos;
        this.loop = loop;
        pipeline = new OpenFlowPipeline(onos.appId());
    }

    /** Never repeats, even across switches: ONOS tracks a group's errors by its id alone. */
    int nextGroupSerial() {
        return ++lastGroup;
    }
}
