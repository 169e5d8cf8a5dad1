package org.pimfabric.providers.openflow;

import java.util.List;
import org.onlab.packet.EthType;
import org.onlab.packet.VlanId;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModVlanHeaderInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModVlanIdInstruction;
import org.onosproject.net.flow.instructions.L3ModificationInstruction;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionGroup;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionPushVlan;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.action.OFActions;
import org.projectfloodlight.openflow.protocol.oxm.OFOxm;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthDst;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthSrc;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmVlanVid;
import org.projectfloodlight.openflow.protocol.oxm.OFOxms;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;

/** Translates between ONOS's instructions and the actions of an OpenFlow rule or bucket. */
final class Actions {
    /** OFPCML_NO_BUFFER: the controller gets the whole frame. */
    private static final int WHOLE_FRAME = 0xffff;

    private static final OFActions ACTIONS = Wire.FACTORY.actions();
    private static final OFOxms FIELDS = Wire.FACTORY.oxms();

    private Actions() {}

    /** Throws {@link UnsupportedOperationException} for an instruction that these providers do not know. */
    static List<OFAction> encode(List<Instruction> instructions) {
        if (instructions.stream().anyMatch(instruction -> instruction.type() == Instruction.Type.NOACTION)) {
            return List.of();
        }
        return instructions.stream().map(Actions::encode).toList();
    }

    static OFAction output(OFFactory factory, PortNumber port) {
        return factory.actions().output(Wire.port(port), port.equals(PortNumber.CONTROLLER) ? WHOLE_FRAME : 0);
    }

    private static OFAction encode(Instruction instruction) {
        if (instruction instanceof Instructions.OutputInstruction output) {
            return output(Wire.FACTORY, output.port());
        }
        if (instruction instanceof Instructions.GroupInstruction group) {
            return ACTIONS.group(OFGroup.of(group.groupId().id()));
        }
        if (instruction instanceof L3ModificationInstruction change
                && change.subtype() == L3ModificationInstruction.L3SubType.DEC_TTL) {
            return ACTIONS.decNwTtl();
        }
        if (instruction instanceof L2ModificationInstruction change) {
            return switch (change.subtype()) {
                case ETH_SRC -> ACTIONS.setField(FIELDS.ethSrc(Wire.mac(((ModEtherInstruction) change).mac())));
                case ETH_DST -> ACTIONS.setField(FIELDS.ethDst(Wire.mac(((ModEtherInstruction) change).mac())));
                case VLAN_ID ->
                    ACTIONS.setField(FIELDS.vlanVid(OFVlanVidMatch.ofVlan(
                            ((ModVlanIdInstruction) change).vlanId().toShort())));
                case VLAN_PUSH -> ACTIONS.pushVlan(Wire.ethType(((ModVlanHeaderInstruction) change).ethernetType()));
                case VLAN_POP -> ACTIONS.popVlan();
                default -> throw unknown(instruction);
            };
        }
        throw unknown(instruction);
    }

    private static UnsupportedOperationException unknown(Instruction instruction) {
        return new UnsupportedOperationException("cannot carry out " + instruction);
    }

    /** Leaves out unknown actions, so that ONOS can still see, and remove, a rule or group that has them. */
    static void decode(List<OFAction> actions, TrafficTreatment.Builder treatment) {
        for (OFAction action : actions) {
            switch (action.getType()) {
                case OUTPUT -> treatment.setOutput(Wire.port(((OFActionOutput) action).getPort()));
                case GROUP ->
                    treatment.group(
                            new GroupId(((OFActionGroup) action).getGroup().getGroupNumber()));
                case DEC_NW_TTL -> treatment.decNwTtl();
                case PUSH_VLAN ->
                    treatment.pushVlan(new EthType(
                            ((OFActionPushVlan) action).getEthertype().getValue()));
                case POP_VLAN -> treatment.popVlan();
                case SET_FIELD -> decode(((OFActionSetField) action).getField(), treatment);
                default -> {}
            }
        }
    }

    private static void decode(OFOxm<?> field, TrafficTreatment.Builder treatment) {
        if (field instanceof OFOxmEthSrc source) {
            treatment.setEthSrc(Wire.mac(source.getValue()));
        } else if (field instanceof OFOxmEthDst destination) {
            treatment.setEthDst(Wire.mac(destination.getValue()));
        } else if (field instanceof OFOxmVlanVid vlan) {
            treatment.setVlanId(VlanId.vlanId(vlan.getValue().getVlan()));
        }
    }
}
