package org.pimfabric.tools.decode;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;

/** The fields of IGMP and MLD messages, under the names that docs/decode.md promises. */
final class MembershipJson {
    private MembershipJson() {}

    static ObjectNode add(ObjectNode json, MembershipMessage message, Family family) {
        json.put("version", message.version().number(family));
        if (message instanceof Query query) {
            return query(json.put("name", "query"), query);
        }
        if (message instanceof Report report) {
            return report(json.put("name", "report"), report);
        }
        if (message instanceof Leave leave) {
            return json.put("name", family == Family.IPV4 ? "leave" : "done")
                    .put("group", leave.group().toString());
        }
        return json.put("name", "report")
                .put("group", ((OlderReport) message).group().toString());
    }

    private static ObjectNode query(ObjectNode json, Query query) {
        json.put("group", query.group().toString()).put("maxResponseMillis", query.maxResponseMillis());
        if (query.version() == Version.V3) {
            json.put("suppress", query.suppress())
                    .put("robustness", query.robustness())
                    .put("queryIntervalSeconds", query.queryIntervalMillis() / 1000);
            sources(json, query.sources());
        }
        return json;
    }

    private static ObjectNode report(ObjectNode json, Report report) {
        if (report.unknownRecords() > 0) {
            json.put("unknownRecords", report.unknownRecords());
        }
        ArrayNode records = json.putArray("records");
        for (GroupRecord entry : report.recordsAsSent()) {
            ObjectNode item = records.addObject()
                    .put("group", entry.group().toString())
                    .put("type", entry.type().code())
                    .put("name", entry.type().name())
                    .put("ignored", !entry.group().isMulticast());
            sources(item, entry.sources());
        }
        return json;
    }

    private static void sources(ObjectNode json, List<Address> sources) {
        ArrayNode list = json.putArray("sources");
        sources.forEach(source -> list.add(source.toString()));
    }
}
