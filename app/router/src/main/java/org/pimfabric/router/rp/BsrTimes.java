package org.pimfabric.router.rp;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.core.Context;

/** RFC 5059 5: the intervals of the Bootstrap mechanism, in milliseconds. */
final class BsrTimes {
    private static final long MIN_INTERVAL = 10_000;
    private static final int LONGEST_HOLDTIME_SECONDS = 0xffff;

    private BsrTimes() {}

    static long period(Context context) {
        return context.config().rp().bootstrapPeriod();
    }

    static long timeout(Context context) {
        return 2 * period(context) + 10_000;
    }

    static long minInterval(Context context) {
        return Math.min(MIN_INTERVAL, period(context));
    }

    static long scopeZoneTimeout(Context context) {
        return 10 * timeout(context);
    }

    static long advertisementBackoff(Context context) {
        return context.between(0, 3_000);
    }

    /** Returns two and a half periods, in the seconds of a message. */
    static int holdtimeSeconds(long period) {
        return (int) Math.min(LONGEST_HOLDTIME_SECONDS, (period * 5 / 2 + 999) / 1000);
    }

    /** BS_Rand_Override, which lets the best of the remaining candidates speak first. */
    static long randOverride(CandidateBsr me, @Nullable Bootstrap stored) {
        int bestPriority = Math.max(me.priority(), stored == null ? 0 : stored.priority());
        BigInteger myAddress = number(me.address());
        BigInteger bestAddress = stored == null ? myAddress : myAddress.max(number(stored.bsr()));
        int bits = me.address().family().bits();
        double priorityDelay = 2 * log2(1 + bestPriority - me.priority());
        double addressDelay = bestPriority == me.priority()
                ? log2(1 + bestAddress.subtract(myAddress).doubleValue()) / (bits / 2.0)
                : 2 - myAddress.doubleValue() / Math.pow(2, bits - 1);
        return Math.round(1000 * (5 + priorityDelay + addressDelay));
    }

    private static BigInteger number(Address address) {
        return new BigInteger(1, address.toBytes());
    }

    private static double log2(double value) {
        return Math.log(value) / Math.log(2);
    }
}
