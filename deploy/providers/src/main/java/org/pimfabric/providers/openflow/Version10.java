package org.pimfabric.providers.openflow;

import java.util.List;
import java.util.Set;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModFlags;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

/**
 * Flow rules in OpenFlow 1.0, with the consequences that they have on stock ONOS: a rule's table is lost, and a deletion
 * is not strict, so that of a rule which matches everything empties the switch.
 */
final class Version10 {
    private static final OFFactory FACTORY = OFFactories.getFactory(OFVersion.OF_10);

    private Version10() {}

    static boolean isSpokenBy(OpenFlowSwitch device) {
        return device.factory().getVersion() == OFVersion.OF_10;
    }

    /** Of the actions, only outputs are kept. */
    static OFFlowMod add(FlowRule rule, long xid) {
        List<OFAction> outputs = rule.treatment().allInstructions().stream()
                .filter(Instructions.OutputInstruction.class::isInstance)
                .map(output -> Actions.output(FACTORY, ((Instructions.OutputInstruction) output).port()))
                .toList();
        return identify(FACTORY.buildFlowAdd(), rule, xid)
                .setActions(outputs)
                .setHardTimeout(rule.hardTimeout())
                .setFlags(Set.of(OFFlowModFlags.SEND_FLOW_REM))
                .build();
    }

    static OFFlowMod delete(FlowRule rule, long xid) {
        return identify(FACTORY.buildFlowDelete(), rule, xid)
                .setOutPort(OFPort.ANY)
                .build();
    }

    private static OFFlowMod.Builder identify(OFFlowMod.Builder message, FlowRule rule, long xid) {
        return message.setXid(xid)
                .setCookie(U64.of(rule.id().value()))
                .setPriority(rule.priority())
                .setMatch(Matches.encode(FACTORY, rule.selector()))
                .setBufferId(OFBufferId.NO_BUFFER);
    }

    static TrafficTreatment treatmentOf(OFFlowStatsEntry stats) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        Actions.decode(stats.getActions(), treatment);
        return treatment.build();
    }
}
