package org.pimfabric.tools.qualify;

import static org.pimfabric.tools.qualify.SwitchConnection.FACTORY;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.projectfloodlight.openflow.protocol.OFAggregateStatsReply;
import org.projectfloodlight.openflow.protocol.OFDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFFeaturesReply;
import org.projectfloodlight.openflow.protocol.OFGroupStatsReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFMeterFeaturesStatsReply;
import org.projectfloodlight.openflow.protocol.OFMeterStatsReply;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortDescStatsReply;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;

/** What a switch says of itself. {@code tableSizes} has the flows that each table holds, where the switch states a limit. */
record SwitchFacts(String device, String model, List<OFPort> ports, long maxMeter, Map<Integer, Integer> tableSizes) {
    private static final long ALL_METERS = 0xffff_ffffL;

    /** Open vSwitch states this for a table without a limit. */
    private static final int UNLIMITED_FLOWS = 1_000_000;

    // A reply about table features (OpenFlow 1.3.5, 7.3.5.18), whose lists of properties the library cannot always
    // read.
    private static final byte MULTIPART_REPLY = 19;
    private static final short TABLE_FEATURES = 12;
    private static final int KIND_OFFSET = 8;
    private static final int BODY_OFFSET = 16;
    private static final int TABLE_ID_OFFSET = 2;
    private static final int MAX_ENTRIES_OFFSET = 60;
    private static final int SHORTEST_TABLE = 64;

    static SwitchFacts of(SwitchConnection connection) throws IOException {
        OFFeaturesReply features =
                connection
                        .ask(
                                OFFeaturesReply.class,
                                List.of(FACTORY.buildFeaturesRequest().build()))
                        .stream()
                        .findFirst()
                        .orElseThrow(() -> new IOException("the switch does not say who it is"));
        String model = connection
                .ask(
                        OFDescStatsReply.class,
                        List.of(FACTORY.buildDescStatsRequest().build()))
                .stream()
                .map(reply -> String.join(" / ", reply.getMfrDesc(), reply.getHwDesc(), reply.getSwDesc()))
                .findFirst()
                .orElse("unknown");
        List<OFPort> ports =
                connection
                        .ask(
                                OFPortDescStatsReply.class,
                                List.of(FACTORY.buildPortDescStatsRequest().build()))
                        .stream()
                        .flatMap(reply -> reply.getEntries().stream())
                        .map(OFPortDesc::getPortNo)
                        .filter(port -> port.getPortNumber() > 0)
                        .sorted()
                        .toList();
        long maxMeter = connection
                .ask(
                        OFMeterFeaturesStatsReply.class,
                        List.of(FACTORY.buildMeterFeaturesStatsRequest().build()))
                .stream()
                .mapToLong(reply -> reply.getFeatures().getMaxMeter())
                .sum();
        return new SwitchFacts(
                "of:%016x".formatted(features.getDatapathId().getLong()),
                model,
                ports,
                maxMeter,
                tableSizesOf(connection));
    }

    /** Returns how many flows, groups and meters the switch holds now. */
    static long entriesIn(SwitchConnection connection) throws IOException {
        OFMessage flows = FACTORY.buildAggregateStatsRequest()
                .setTableId(TableId.ALL)
                .setMatch(FACTORY.matchWildcardAll())
                .setOutPort(OFPort.ANY)
                .setOutGroup(OFGroup.ANY)
                .build();
        List<OFMessage> answers = connection.ask(
                OFMessage.class,
                List.of(
                        flows,
                        FACTORY.buildGroupStatsRequest().setGroup(OFGroup.ALL).build(),
                        FACTORY.buildMeterStatsRequest().setMeterId(ALL_METERS).build()));
        if (answers.stream().noneMatch(OFAggregateStatsReply.class::isInstance)) {
            throw new IOException("the switch does not say how many flows it holds");
        }
        return answers.stream().mapToLong(SwitchFacts::entriesIn).sum();
    }

    private static long entriesIn(OFMessage answer) {
        if (answer instanceof OFAggregateStatsReply flows) {
            return flows.getFlowCount();
        }
        if (answer instanceof OFGroupStatsReply groups) {
            return groups.getEntries().size();
        }
        return answer instanceof OFMeterStatsReply meters ? meters.getEntries().size() : 0;
    }

    private static Map<Integer, Integer> tableSizesOf(SwitchConnection connection) throws IOException {
        Map<Integer, Integer> sizes = new TreeMap<>();
        for (ByteBuffer reply : connection.askRaw(
                List.of(FACTORY.buildTableFeaturesStatsRequest().build()))) {
            if (reply.get(1) != MULTIPART_REPLY
                    || reply.limit() < BODY_OFFSET
                    || reply.getShort(KIND_OFFSET) != TABLE_FEATURES) {
                continue;
            }
            for (int at = BODY_OFFSET;
                    at + SHORTEST_TABLE <= reply.limit();
                    at += Math.max(SHORTEST_TABLE, reply.getChar(at))) {
                int size = reply.getInt(at + MAX_ENTRIES_OFFSET);
                if (size > 0 && size < UNLIMITED_FLOWS) {
                    sizes.put(Byte.toUnsignedInt(reply.get(at + TABLE_ID_OFFSET)), size);
                }
            }
        }
        return sizes;
    }
}
