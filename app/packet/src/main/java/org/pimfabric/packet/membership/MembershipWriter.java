package org.pimfabric.packet.membership;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteWriter;

/** Writes one IGMP or MLD message, with a checksum of zero. */
final class MembershipWriter {
    private static final int MAX_ROBUSTNESS = 7;

    private final ByteWriter out = new ByteWriter();
    private final Family family;

    private MembershipWriter(Family family) {
        this.family = family;
    }

    static byte[] write(MembershipMessage message, Family family) {
        MembershipWriter writer = new MembershipWriter(family);
        if (message instanceof Query) {
            writer.writeQuery((Query) message);
        } else if (message instanceof Report) {
            writer.writeReport((Report) message);
        } else if (message instanceof Leave) {
            writer.writeStart(Kind.LEAVE, 0, ((Leave) message).group());
        } else {
            Kind kind = message.version() == Version.V1 ? Kind.V1_REPORT : Kind.V2_REPORT;
            writer.writeStart(kind, 0, ((OlderReport) message).group());
        }
        return writer.out.toBytes();
    }

    /** The whole of an older message, and the start of a current query. */
    private void writeStart(Kind kind, int responseCode, Address group) {
        out.u8(kind.code(family));
        if (family == Family.IPV4) {
            out.u8(responseCode).u16(0);
        } else {
            out.u8(0).u16(0).u16(responseCode).u16(0);
        }
        out.address(group);
    }

    private void writeQuery(Query query) {
        writeStart(Kind.QUERY, responseCode(query), query.group());
        if (query.version() == Version.V3) {
            int robustness = query.robustness() > MAX_ROBUSTNESS ? 0 : query.robustness();
            // Rounded up, or routers that adopt the interval would time members out early.
            int interval = TimeCode.QUERY_INTERVAL.ceiling(query.queryIntervalMillis());
            out.u8((query.suppress() ? 8 : 0) | robustness).u8(interval);
            out.u16(query.sources().size());
            query.sources().forEach(out::address);
        }
    }

    /** Rounded down, so that hosts answer before our timers run out. */
    private int responseCode(Query query) {
        boolean igmp = family == Family.IPV4;
        long millis = query.maxResponseMillis();
        if (query.version() == Version.V3) {
            return (igmp ? TimeCode.IGMP_MAX_RESPONSE : TimeCode.MLD_MAX_RESPONSE).floor(millis);
        }
        if (!igmp) {
            return (int) Math.min(millis, 0xffff);
        }
        // A code of 0 is what marks an IGMPv1 query.
        return query.version() == Version.V1 ? 0 : (int) Math.max(1, Math.min(millis / 100, 0xff));
    }

    private void writeReport(Report report) {
        out.u8(Kind.V3_REPORT.code(family)).u8(0).u16(0);
        out.u16(0).u16(report.recordsAsSent().size());
        for (GroupRecord entry : report.recordsAsSent()) {
            out.u8(entry.type().code()).u8(0).u16(entry.sources().size()).address(entry.group());
            entry.sources().forEach(out::address);
        }
    }
}
