package org.pimfabric.packet.membership;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;

/** A query of any version (RFC 9776 4.1, RFC 9777 5.1). Encoding rounds its times to what the wire can carry. */
@AutoValue
public abstract class Query extends MembershipMessage {
    /** What an IGMPv1 query, which has no such field, gives hosts to answer in (RFC 2236 4). */
    public static final long V1_MAX_RESPONSE_MILLIS = 10_000;

    Query() {}

    /** An IGMPv3 or MLDv2 query. The unspecified group makes it a general one. */
    public static Query of(
            Address group,
            List<Address> sources,
            long maxResponseMillis,
            boolean suppress,
            int robustness,
            long queryIntervalMillis) {
        return new AutoValue_Query(
                Version.V3, group, List.copyOf(sources), maxResponseMillis, suppress, robustness, queryIntervalMillis);
    }

    /** An IGMPv1, IGMPv2 or MLDv1 query. */
    public static Query older(Version version, Address group, long maxResponseMillis) {
        long millis = version == Version.V1 ? V1_MAX_RESPONSE_MILLIS : maxResponseMillis;
        return new AutoValue_Query(version, group, List.of(), millis, false, 0, 0);
    }

    /** How many sources fit in a query on a link of this MTU. */
    public static int maxSources(Family family, int mtu) {
        int routerAlertAndFixedFields = family == Family.IPV4 ? 4 + 12 : 8 + 28;
        return (mtu - family.ipHeaderLength() - routerAlertAndFixedFields) / family.bytes();
    }

    @Override
    public abstract Version version();

    /** A multicast address, or unspecified in a general query. */
    public abstract Address group();

    public abstract List<Address> sources();

    public abstract long maxResponseMillis();

    /** The S flag: routers that hear this query do not lower their timers. */
    public abstract boolean suppress();

    /** QRV; 0 if the querier does not say. A value above 7 is sent as 0. */
    public abstract int robustness();

    /** QQI; 0 if the querier does not say. */
    public abstract long queryIntervalMillis();

    public final boolean isGeneral() {
        return group().isUnspecified();
    }
}
