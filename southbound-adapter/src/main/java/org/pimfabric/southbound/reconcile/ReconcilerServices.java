package org.pimfabric.southbound.reconcile;

import java.util.Random;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.Loop;
import org.pimfabric.southbound.Onos;

/** What the parts of the reconciler share. */
public final class ReconcilerServices {
    private static final int FIRST_GROUP = 0x5000_0000;

    final Onos onos;
    final Loop loop;

    final DataPlaneCounters counters;

    /** The lowest of this leader's levels. They lie above the last leader's, whose rules ONOS may have forgotten. */
    final int firstLevel;

    // ONOS ignores a new group whose key or id is still pending deletion, so each run starts somewhere else.
    private int lastGroup;

    public ReconcilerServices(Onos onos, Loop loop, DataPlaneCounters counters, long run) {
        this(onos, loop, counters, run, new Random());
    }

    /** {@code random} chooses the first group id. */
    public ReconcilerServices(Onos onos, Loop loop, DataPlaneCounters counters, long run, Random random) {
        lastGroup = FIRST_GROUP + random.nextInt(1 << 28);
        this.counters = counters;
        firstLevel = Math.floorMod(run, Flow.PRIORITY_SPACING / DesiredFlow.LEVELS) * DesiredFlow.LEVELS;
        this.onos = onos;
        this.loop = loop;
    }

    /** Never repeats, even across switches: ONOS tracks a group's errors by its id alone. */
    int nextGroupSerial() {
        return ++lastGroup;
    }
}
