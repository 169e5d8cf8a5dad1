package org.pimfabric.providers.openflow;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.meter.MeterId;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFErrorType;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModFlags;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionClearActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionGotoTable;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionMeter;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionWriteActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionWriteMetadata;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructions;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/** Translates flow rules to flow-mods, and what switches report back to flow entries. */
final class FlowMessages {
    /** Where a flow-mod has its cookie: just after the OpenFlow header. */
    private static final int COOKIE_OFFSET = 8;

    private static final int COOKIE_OFFSET_10 = 48;

    /** Stock ONOS takes a rule that is refused with any other kind of error, such as BAD_REQUEST, for accepted. */
    private static final Set<OFErrorType> REPORTED = Set.of(
            OFErrorType.BAD_ACTION, OFErrorType.BAD_INSTRUCTION, OFErrorType.BAD_MATCH, OFErrorType.FLOW_MOD_FAILED);

    private FlowMessages() {}

    static OFFlowMod add(OpenFlowSwitch device, FlowRule rule, long xid) {
        return Version10.isSpokenBy(device) ? Version10.add(rule, xid) : add(rule, xid);
    }

    /** Idle timeouts stay out of the message: ONOS judges them itself, from the counters. */
    static OFFlowMod add(FlowRule rule, long xid) {
        return identify(Wire.FACTORY.buildFlowAdd(), rule, xid)
                .setInstructions(encode(rule.treatment()))
                .setHardTimeout(rule.hardTimeout())
                .setFlags(Set.of(OFFlowModFlags.SEND_FLOW_REM))
                .build();
    }

    static OFFlowMod delete(OpenFlowSwitch device, FlowRule rule, long xid) {
        return Version10.isSpokenBy(device) ? Version10.delete(rule, xid) : delete(rule, xid);
    }

    static OFFlowMod delete(FlowRule rule, long xid) {
        return identify(Wire.FACTORY.buildFlowDeleteStrict(), rule, xid).build();
    }

    private static OFFlowMod.Builder identify(OFFlowMod.Builder message, FlowRule rule, long xid) {
        return message.setXid(xid)
                .setCookie(U64.of(rule.id().value()))
                .setTableId(TableId.of(((IndexTableId) rule.table()).id()))
                .setPriority(rule.priority())
                .setMatch(Matches.encode(Wire.FACTORY, rule.selector()))
                .setBufferId(OFBufferId.NO_BUFFER);
    }

    private static List<OFInstruction> encode(TrafficTreatment treatment) {
        OFInstructions factory = Wire.FACTORY.instructions();
        List<OFInstruction> instructions = new ArrayList<>();
        if (treatment.metered() != null) {
            instructions.add(factory.meter(treatment.metered().meterId().id()));
        }
        List<OFAction> immediate = Actions.encode(treatment.immediate());
        if (!immediate.isEmpty()) {
            instructions.add(factory.applyActions(immediate));
        }
        if (treatment.clearedDeferred()) {
            instructions.add(factory.clearActions());
        }
        List<OFAction> deferred = Actions.encode(treatment.deferred());
        if (!deferred.isEmpty()) {
            instructions.add(factory.writeActions(deferred));
        }
        Instructions.MetadataInstruction metadata = treatment.writeMetadata();
        if (metadata != null) {
            instructions.add(factory.writeMetadata(U64.of(metadata.metadata()), U64.of(metadata.metadataMask())));
        }
        if (treatment.tableTransition() != null) {
            instructions.add(
                    factory.gotoTable(TableId.of(treatment.tableTransition().tableId())));
        }
        return instructions;
    }

    static FlowEntry entry(DeviceId device, OFFlowStatsEntry stats) {
        FlowRule rule = rule(device, stats.getTableId(), stats.getPriority(), stats.getMatch(), stats.getCookie())
                .withTreatment(
                        stats.getVersion() == OFVersion.OF_10
                                ? Version10.treatmentOf(stats)
                                : decode(stats.getInstructions()))
                .build();
        return new DefaultFlowEntry(
                rule,
                FlowEntry.FlowEntryState.ADDED,
                stats.getDurationSec(),
                stats.getPacketCount().getValue(),
                stats.getByteCount().getValue());
    }

    static FlowEntry entry(DeviceId device, OFFlowRemoved removed) {
        TableId table = removed.getVersion() == OFVersion.OF_10 ? TableId.ZERO : removed.getTableId();
        FlowRule rule = rule(device, table, removed.getPriority(), removed.getMatch(), removed.getCookie())
                .withReason(
                        removed.getReason() == OFFlowRemovedReason.HARD_TIMEOUT
                                ? FlowRule.FlowRemoveReason.HARD_TIMEOUT
                                : FlowRule.FlowRemoveReason.DELETE)
                .build();
        return new DefaultFlowEntry(
                rule,
                FlowEntry.FlowEntryState.REMOVED,
                removed.getDurationSec(),
                removed.getPacketCount().getValue(),
                removed.getByteCount().getValue());
    }

    private static FlowRule.Builder rule(DeviceId device, TableId table, int priority, Match match, U64 cookie) {
        return DefaultFlowRule.builder()
                .forDevice(device)
                .forTable(table.getValue())
                .withPriority(priority)
                .withSelector(Matches.decode(match))
                .withCookie(cookie.getValue())
                .makePermanent();
    }

    private static TrafficTreatment decode(List<OFInstruction> instructions) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        for (OFInstruction instruction : instructions) {
            if (instruction instanceof OFInstructionMeter meter) {
                treatment.meter(MeterId.meterId(meter.getMeterId()));
            } else if (instruction instanceof OFInstructionApplyActions apply) {
                Actions.decode(apply.getActions(), treatment.immediate());
            } else if (instruction instanceof OFInstructionClearActions) {
                treatment.wipeDeferred();
            } else if (instruction instanceof OFInstructionWriteActions write) {
                Actions.decode(write.getActions(), treatment.deferred());
            } else if (instruction instanceof OFInstructionWriteMetadata metadata) {
                treatment.writeMetadata(
                        metadata.getMetadata().getValue(),
                        metadata.getMetadataMask().getValue());
            } else if (instruction instanceof OFInstructionGotoTable next) {
                treatment.transition((int) next.getTableId().getValue());
            }
        }
        return treatment.build();
    }

    /** An error quotes the start of the request that it refuses, which is enough to tell the rule. */
    static boolean refuses(OFErrorMsg error, FlowRule rule) {
        byte[] request = error.getData().getData();
        int cookie = error.getVersion() == OFVersion.OF_10 ? COOKIE_OFFSET_10 : COOKIE_OFFSET;
        return REPORTED.contains(error.getErrType())
                && request.length >= cookie + Long.BYTES
                && ByteBuffer.wrap(request).getLong(cookie) == rule.id().value();
    }
}
