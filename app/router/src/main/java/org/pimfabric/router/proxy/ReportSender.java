package org.pimfabric.router.proxy;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.config.MembershipConfig;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Transmitter;

/** Sends a host's records in the version that the querier speaks, and within the MTU. */
final class ReportSender {
    private static final int ROUTER_ALERT_AND_HEADER = 16;
    private static final int RECORD_HEADER = 4;

    /** RFC 9776 8.12, for the default intervals. An older query does not tell its own. */
    private static final long OLDER_QUERIER_PRESENT_TIME = 350_000;

    private final Context context;
    private final Transmitter transmitter;
    private final Interface on;
    private final Map<Version, Long> olderQuerierPresentUntil = new EnumMap<>(Version.class);

    ReportSender(Context context, Transmitter transmitter, Interface on) {
        this.context = context;
        this.transmitter = transmitter;
        this.on = on;
    }

    /** RFC 9776 7.2.1. */
    void heard(Query query) {
        if (query.version() != Version.V3 && query.isGeneral()) {
            olderQuerierPresentUntil.put(query.version(), context.now() + OLDER_QUERIER_PRESENT_TIME);
        }
    }

    /** The Host Compatibility Mode, or the configured version if that is older. */
    Version version() {
        MembershipConfig config = on.config().membership();
        Version oldest =
                Version.of(on.family(), on.family() == Family.IPV4 ? config.igmpVersion() : config.mldVersion());
        for (Map.Entry<Version, Long> older : olderQuerierPresentUntil.entrySet()) {
            if (context.now() < older.getValue() && older.getKey().compareTo(oldest) < 0) {
                oldest = older.getKey();
            }
        }
        return oldest;
    }

    void send(List<GroupRecord> records, Predicate<Address> isWanted) {
        if (version() == Version.V3) {
            sendReports(records);
        } else {
            records.stream()
                    .map(GroupRecord::group)
                    .distinct()
                    .forEach(group -> sendOlder(group, isWanted.test(group)));
        }
    }

    /** RFC 4605 4.3: an older report cannot name a source, so none is sent for an SSM group. */
    private void sendOlder(Address group, boolean wanted) {
        if (context.isSsm(group)) {
            return;
        }
        if (wanted) {
            transmitter.sendMembership(on, OlderReport.of(version(), group));
        } else if (version() == Version.V2) {
            transmitter.sendMembership(on, Leave.of(group));
        }
    }

    /** RFC 9776 4.2.17: a long list of wanted sources is split. One of unwanted sources is cut short. */
    private void sendReports(List<GroupRecord> records) {
        int addressLength = on.family().bytes();
        int room = on.config().mtu() - on.family().ipHeaderLength() - ROUTER_ALERT_AND_HEADER;
        int mostSources = (room - RECORD_HEADER) / addressLength - 1;
        List<GroupRecord> report = new ArrayList<>();
        int length = 0;
        for (GroupRecord record : records) {
            List<Address> sources = record.sources();
            boolean excludes = record.type() == RecordType.IS_EX || record.type() == RecordType.TO_EX;
            int from = 0;
            do {
                List<Address> some = sources.subList(from, Math.min(sources.size(), from + mostSources));
                int more = RECORD_HEADER + (1 + some.size()) * addressLength;
                if (length + more > room) {
                    transmitter.sendMembership(on, Report.of(report));
                    report.clear();
                    length = 0;
                }
                report.add(GroupRecord.of(record.type(), record.group(), some));
                length += more;
                from += mostSources;
            } while (from < sources.size() && !excludes);
        }
        if (!report.isEmpty()) {
            transmitter.sendMembership(on, Report.of(report));
        }
    }
}
