package org.pimfabric.southbound;

import java.util.concurrent.ThreadLocalRandom;
import org.pimfabric.fabric.rules.Flow;

/** What the parts of the adapter share. */
final class Context {
    private static final int FIRST_GROUP = 0x5000_0000;

    final Onos onos;
    final Loop loop;

    final Tally tally;

    /** The lowest of this run's levels. The rules of the run before stand in another band, and can stay a while. */
    final int firstLevel;

    // ONOS ignores a new group whose key or id is still pending deletion, so each run starts somewhere else.
    private int lastGroup = FIRST_GROUP + ThreadLocalRandom.current().nextInt(1 << 28);

    Context(Onos onos, Loop loop, Tally tally, long run) {
        this.tally = tally;
        firstLevel = Math.floorMod(run, Flow.PRIORITY_SPACING / Slot.LEVELS) * Slot.LEVELS;
        this.onos = onos;
        this.loop = loop;
    }

    /** Never repeats, even across switches: ONOS tracks a group's errors by its id alone. */
    int nextGroupSerial() {
        return ++lastGroup;
    }
}
