package org.pimfabric.southbound.pipeline;

import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.topology.Fingerprint;

/**
 * The cookies of the app's rules. A cookie says what kind of punt its rule makes, so any node, in any run, knows what a
 * packet-in is. It also spares ONOS making one, which it does by printing and hashing the match.
 */
public final class Cookies {
    /** ONOS reads a rule's app from the top of its cookie. */
    private static final int APP_SHIFT = 48;

    private static final long MISS = 1L << 47;
    private static final long COPY = 1L << 46;
    private static final long COUNTED = 1L << 45;
    private static final int LEVEL_SHIFT = 32;

    private Cookies() {}

    /** ONOS's store would keep two rules in one place if their cookies differed, so no action but a punt counts. */
    public static long of(ApplicationId app, Flow flow, int level) {
        Meter punt = flow.punt();
        long kind = punt == null ? 0 : punt.budget() == Budget.COPY ? COPY : MISS;
        return (long) app.id() << APP_SHIFT
                | kind
                | (flow.countedOn() == null ? 0 : COUNTED)
                | (long) level << LEVEL_SHIFT
                | Integer.toUnsignedLong(placeOf(flow.key()));
    }

    /** The same for all the rules that ever stand for one key, in every process. */
    public static int placeOf(Flow.Key key) {
        return (int) Fingerprint.add(0, key.hashCode());
    }

    public static int placeOf(FlowRule rule) {
        return (int) rule.id().value();
    }

    public static int levelOf(FlowRule rule) {
        return (int) ((rule.id().value() >>> LEVEL_SHIFT) % Flow.PRIORITY_SPACING);
    }

    /** Returns whether the router wants a rule's counters. */
    public static boolean isCounted(FlowRule rule) {
        return (rule.id().value() & COUNTED) != 0;
    }

    public static boolean isOf(ApplicationId app, long cookie) {
        return (short) (cookie >>> APP_SHIFT) == app.id();
    }

    /** For a cookie of the app's: {@link Budget#COPY} or {@link Budget#MISS}, or null if its rule does not punt. */
    public static @Nullable Budget puntOf(long cookie) {
        if ((cookie & COPY) != 0) {
            return Budget.COPY;
        }
        return (cookie & MISS) != 0 ? Budget.MISS : null;
    }
}
