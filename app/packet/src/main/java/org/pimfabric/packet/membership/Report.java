package org.pimfabric.packet.membership;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.stream.Collectors;

/** An IGMPv3 or MLDv2 report (RFC 9776 4.2, RFC 9777 5.2). */
@AutoValue
public abstract class Report extends MembershipMessage {
    Report() {}

    public static Report of(List<GroupRecord> records) {
        return of(records, 0);
    }

    public static Report of(GroupRecord... records) {
        return of(List.of(records));
    }

    static Report of(List<GroupRecord> records, int unknownRecords) {
        return new AutoValue_Report(List.copyOf(records), unknownRecords);
    }

    /** Every record of a known type, even one whose group is not multicast. For display; act on {@link #records}. */
    public abstract List<GroupRecord> recordsAsSent();

    /** How many records were of a type that RFC 9776 4.2.13 does not define, and has us ignore. */
    public abstract int unknownRecords();

    /** The records to act on: a senseless one does not spoil the others. */
    public final List<GroupRecord> records() {
        return recordsAsSent().stream()
                .filter(entry -> entry.group().isMulticast())
                .collect(Collectors.toList());
    }

    /** How many records {@link #records} leaves out. */
    public final int ignoredRecords() {
        return unknownRecords() + recordsAsSent().size() - records().size();
    }

    @Override
    public final Version version() {
        return Version.V3;
    }
}
