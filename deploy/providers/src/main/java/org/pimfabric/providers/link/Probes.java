package org.pimfabric.providers.link;

import java.time.Duration;
import java.util.Optional;
import org.onlab.packet.ChassisId;
import org.onlab.packet.Ethernet;
import org.onlab.packet.MacAddress;
import org.onlab.packet.ONOSLLDP;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.openflow.controller.Dpid;

/** Writes and reads ONOS's LLDP probes, which are signed so that a host cannot make up a link. */
final class Probes {
    private static final MacAddress SOURCE = MacAddress.valueOf("02:eb:00:00:00:00");
    private static final Duration MAX_AGE = Duration.ofSeconds(3);

    private final String secret;

    Probes(String secret) {
        this.secret = secret;
    }

    byte[] from(ConnectPoint port) {
        Ethernet frame = new Ethernet()
                .setDestinationMACAddress(MacAddress.ONOS_LLDP)
                .setSourceMACAddress(SOURCE)
                .setEtherType(Ethernet.TYPE_LLDP)
                .setPad(true);
        ChassisId chassis = new ChassisId(Dpid.dpid(port.deviceId().uri()).value());
        frame.setPayload(ONOSLLDP.onosSecureLLDP(
                port.deviceId().toString(), chassis, (int) port.port().toLong(), secret));
        return frame.serialize();
    }

    /** Returns the port that sent the frame, if it is a fresh probe of ours. */
    Optional<ConnectPoint> senderOf(Ethernet frame) {
        try {
            ONOSLLDP probe = ONOSLLDP.parseONOSLLDP(frame);
            if (probe == null || !ONOSLLDP.verify(probe, secret, MAX_AGE.toMillis())) {
                return Optional.empty();
            }
            return Optional.of(new ConnectPoint(
                    DeviceId.deviceId(probe.getDeviceString()), PortNumber.portNumber(probe.getPort())));
        } catch (RuntimeException malformed) {
            return Optional.empty();
        }
    }
}
