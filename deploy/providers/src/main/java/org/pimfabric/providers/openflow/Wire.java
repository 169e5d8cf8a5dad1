package org.pimfabric.providers.openflow;

import org.onlab.packet.EthType;
import org.onlab.packet.MacAddress;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.openflow.controller.Dpid;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.types.OFPort;

/** The OpenFlow 1.3 forms of ONOS's small value types. */
final class Wire {
    static final OFFactory FACTORY = OFFactories.getFactory(OFVersion.OF_13);

    private Wire() {}

    /** OpenFlow's reserved ports and ONOS's logical ones are the same small negative numbers. */
    static OFPort port(PortNumber port) {
        return OFPort.of((int) port.toLong());
    }

    static PortNumber port(OFPort port) {
        return PortNumber.portNumber(port.getPortNumber());
    }

    static org.projectfloodlight.openflow.types.MacAddress mac(MacAddress mac) {
        return org.projectfloodlight.openflow.types.MacAddress.of(mac.toLong());
    }

    static MacAddress mac(org.projectfloodlight.openflow.types.MacAddress mac) {
        return MacAddress.valueOf(mac.getLong());
    }

    static org.projectfloodlight.openflow.types.EthType ethType(EthType type) {
        return org.projectfloodlight.openflow.types.EthType.of(Short.toUnsignedInt(type.toShort()));
    }

    static DeviceId device(Dpid dpid) {
        return DeviceId.deviceId(Dpid.uri(dpid));
    }

    static boolean isUp(OFPortDesc port) {
        return !port.getState().contains(OFPortState.LINK_DOWN)
                && !port.getConfig().contains(OFPortConfig.PORT_DOWN);
    }
}
