package org.pimfabric.packet.membership;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.ip.IpPacket;

/** Parses one IGMP or MLD message. The two differ only in where the response time stands, and in its unit. */
final class MembershipReader {
    private static final Map<Integer, String> OTHER_USERS_OF_IGMP = Map.ofEntries(
            Map.entry(0x13, "DVMRP"),
            Map.entry(0x14, "PIM version 1"),
            Map.entry(0x1e, "multicast traceroute response"),
            Map.entry(0x1f, "multicast traceroute query"),
            Map.entry(0x30, "Multicast Router Advertisement (RFC 4286)"),
            Map.entry(0x31, "Multicast Router Solicitation (RFC 4286)"),
            Map.entry(0x32, "Multicast Router Termination (RFC 4286)"),
            Map.entry(0xfc, "RGMP Leave (RFC 3488)"),
            Map.entry(0xfd, "RGMP Join (RFC 3488)"),
            Map.entry(0xfe, "RGMP Bye (RFC 3488)"),
            Map.entry(0xff, "RGMP Hello (RFC 3488)"));

    private final ByteReader in;
    private final Family family;

    private MembershipReader(ByteReader in, Family family) {
        this.in = in;
        this.family = family;
    }

    static MembershipMessage read(IpPacket packet) {
        byte[] message = packet.wholePayload();
        ByteReader in = new ByteReader(message);
        int type = in.u8("type");
        int code = in.u8("code");
        in.skip(2, "checksum");
        packet.controlChecksum().verify(message, message.length, Version.protocol(packet.family()));
        Kind kind = Kind.ofCode(packet.family(), type).orElseThrow(() -> notSpoken(type));
        return new MembershipReader(in, packet.family()).readBody(kind, code);
    }

    private static MalformedException notSpoken(int type) {
        String name = OTHER_USERS_OF_IGMP.get(type);
        return name == null
                ? new MalformedException(Reason.UNKNOWN_TYPE, "IGMP type " + type)
                : new MalformedException(Reason.UNSUPPORTED_TYPE, name);
    }

    private MembershipMessage readBody(Kind kind, int code) {
        if (kind == Kind.V3_REPORT) {
            return readReport();
        }
        int responseCode = code;
        if (family == Family.IPV6) {
            responseCode = in.u16("maximum response code");
            in.skip(2, "reserved field");
        }
        Address group = in.address(family, "group");
        if (kind == Kind.QUERY) {
            return readQuery(group, responseCode);
        }
        requireMulticast(group);
        return kind == Kind.LEAVE
                ? Leave.of(group)
                : OlderReport.of(kind == Kind.V1_REPORT ? Version.V1 : Version.V2, group);
    }

    /** The length tells the version: RFC 9776 7.1, RFC 9777 8.1. */
    private Query readQuery(Address group, int responseCode) {
        boolean igmp = family == Family.IPV4;
        if (igmp && responseCode == 0 && in.remaining() == 0) {
            // RFC 1112 appendix I: the group field of a query is ignored.
            return Query.older(Version.V1, family.unspecified(), 0);
        }
        if (!group.isUnspecified()) {
            requireMulticast(group);
        }
        if (in.remaining() == 0) {
            return Query.older(Version.V2, group, igmp ? responseCode * 100L : responseCode);
        }
        if (in.remaining() < 4) {
            throw new MalformedException(
                    Reason.BAD_LENGTH, "no version has a query of " + (in.position() + in.remaining()) + " bytes");
        }
        int flags = in.u8("flags");
        long interval = TimeCode.QUERY_INTERVAL.toMillis(in.u8("query interval code"));
        List<Address> sources = readSources(in.u16("number of sources"));
        if (group.isUnspecified() && !sources.isEmpty()) {
            throw new MalformedException(Reason.BAD_GROUP, "a general query lists sources");
        }
        long maxResponse = (igmp ? TimeCode.IGMP_MAX_RESPONSE : TimeCode.MLD_MAX_RESPONSE).toMillis(responseCode);
        return Query.of(group, sources, maxResponse, (flags & 8) != 0, flags & 7, interval);
    }

    private Report readReport() {
        in.skip(2, "reserved field");
        int count = in.u16("number of records");
        List<GroupRecord> records = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Optional<RecordType> type = RecordType.ofCode(in.u8("record type"));
            int auxiliaryWords = in.u8("auxiliary data length");
            int sourceCount = in.u16("number of sources");
            Address group = in.address(family, "group");
            List<Address> sources = readSources(sourceCount);
            in.skip(4 * auxiliaryWords, "auxiliary data");
            type.ifPresent(known -> records.add(GroupRecord.of(known, group, sources)));
        }
        return Report.of(records, count - records.size());
    }

    private List<Address> readSources(int count) {
        return in.list(count, () -> in.address(family, "source"));
    }

    private static void requireMulticast(Address group) {
        if (!group.isMulticast()) {
            throw new MalformedException(Reason.BAD_GROUP, "the group " + group + " is not a multicast address");
        }
    }
}
