package org.pimfabric.southbound.trial;

import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowModFailedCode;
import org.projectfloodlight.openflow.protocol.OFGroupModFailedCode;
import org.projectfloodlight.openflow.protocol.OFMeterModFailedCode;
import org.projectfloodlight.openflow.protocol.errormsg.OFBadActionErrorMsg;
import org.projectfloodlight.openflow.protocol.errormsg.OFBadInstructionErrorMsg;
import org.projectfloodlight.openflow.protocol.errormsg.OFBadMatchErrorMsg;
import org.projectfloodlight.openflow.protocol.errormsg.OFBadRequestErrorMsg;
import org.projectfloodlight.openflow.protocol.errormsg.OFFlowModFailedErrorMsg;
import org.projectfloodlight.openflow.protocol.errormsg.OFGroupModFailedErrorMsg;
import org.projectfloodlight.openflow.protocol.errormsg.OFMeterModFailedErrorMsg;

/** What a switch's error messages mean. */
public final class SwitchErrors {
    private SwitchErrors() {}

    /** By OpenFlow's names, as in "BAD_ACTION (BAD_TYPE)". */
    public static String textOf(OFErrorMsg error) {
        Enum<?> code = codeOf(error);
        return error.getErrType() + (code == null ? "" : " (" + code.name() + ")");
    }

    /** Whether the entry was refused only for want of room. */
    public static boolean meansFull(OFErrorMsg error) {
        Enum<?> code = codeOf(error);
        return code == OFFlowModFailedCode.TABLE_FULL
                || code == OFGroupModFailedCode.OUT_OF_GROUPS
                || code == OFGroupModFailedCode.OUT_OF_BUCKETS
                || code == OFMeterModFailedCode.OUT_OF_METERS;
    }

    static @Nullable Enum<?> codeOf(OFErrorMsg error) {
        switch (error.getErrType()) {
            case BAD_REQUEST:
                return ((OFBadRequestErrorMsg) error).getCode();
            case BAD_ACTION:
                return ((OFBadActionErrorMsg) error).getCode();
            case BAD_INSTRUCTION:
                return ((OFBadInstructionErrorMsg) error).getCode();
            case BAD_MATCH:
                return ((OFBadMatchErrorMsg) error).getCode();
            case FLOW_MOD_FAILED:
                return ((OFFlowModFailedErrorMsg) error).getCode();
            case GROUP_MOD_FAILED:
                return ((OFGroupModFailedErrorMsg) error).getCode();
            case METER_MOD_FAILED:
                return ((OFMeterModFailedErrorMsg) error).getCode();
            default:
                return null;
        }
    }
}
