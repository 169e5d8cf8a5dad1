package org.pimfabric.router.link;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.FairMap;
import org.pimfabric.packet.Family;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;

/** What ICMP has told us about the paths of our unicast PIM (RFC 1191, RFC 8201). */
final class PathMtus {
    /** RFC 8201 4: how long before we try a larger size again. */
    static final long LIFETIME_MILLIS = 600_000;

    private static final int MAX_PATHS = 1024;

    private final Context context;
    private final FairMap<Address, Limit> limits = new FairMap<>(MAX_PATHS);

    PathMtus(Context context) {
        this.context = context;
    }

    /** {@link Integer#MAX_VALUE} if we have been told nothing. */
    int to(Address destination) {
        Limit limit = limits.get(destination);
        return limit == null || limit.expiry <= context.now() ? Integer.MAX_VALUE : limit.mtu;
    }

    /** An error can only lower the MTU, and not below what every path is taken to carry. */
    void lower(Interface on, Address destination, int reportedMtu) {
        int mtu = Math.max(reportedMtu, context.family() == Family.IPV4 ? 576 : 1280);
        if (mtu < to(destination)) {
            limits.put(on.name(), destination, new Limit(mtu, context.now() + LIFETIME_MILLIS));
        }
    }

    private static final class Limit {
        final int mtu;
        final long expiry;

        Limit(int mtu, long expiry) {
            this.mtu = mtu;
            this.expiry = expiry;
        }
    }
}
