package org.pimfabric.packet.membership;

import com.google.auto.value.AutoValue;
import java.util.List;

/** An IGMPv3 or MLDv2 report (RFC 3376 4.2, RFC 3810 5.2). */
@AutoValue
public abstract class Report extends MembershipMessage {
    Report() {}

    public static Report of(List<GroupRecord> records) {
        return of(records, 0);
    }

    public static Report of(GroupRecord... records) {
        return of(List.of(records));
    }

    static Report of(List<GroupRecord> records, int ignoredRecords) {
        return new AutoValue_Report(List.copyOf(records), ignoredRecords);
    }

    public abstract List<GroupRecord> records();

    /** How many records the decoder left out, for an unknown type or a group that is not multicast. */
    public abstract int ignoredRecords();

    @Override
    public final Version version() {
        return Version.V3;
    }
}
