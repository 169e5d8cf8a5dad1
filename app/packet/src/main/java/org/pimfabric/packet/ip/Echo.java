package org.pimfabric.packet.ip;

import java.util.Arrays;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.MalformedException;

/** The ICMP and ICMPv6 messages of ping (RFC 792, RFC 4443 4). */
public final class Echo {
    private static final int HEADER_LENGTH = 8;

    private Echo() {}

    public static int requestType(Family family) {
        return family == Family.IPV4 ? 8 : 128;
    }

    public static int protocol(Family family) {
        return family == Family.IPV4 ? IpProtocol.ICMP : IpProtocol.ICMPV6;
    }

    public static boolean isRequest(IpPacket packet) {
        return packet.protocol() == protocol(packet.family())
                && packet.firstPayloadByte() == requestType(packet.family());
    }

    /** Checks a request, and returns the reply from the address that it was sent to. */
    public static Decoded<IpPacket> replyTo(IpPacket request) {
        return MalformedException.catching(() -> {
            byte[] message = request.wholePayload();
            request.controlChecksum().verify(message, message.length, "ICMP");
            new ByteReader(message).skip(HEADER_LENGTH, "ICMP header");
            Arrays.fill(message, 0, 4, (byte) 0);
            message[0] = (byte) (request.family() == Family.IPV4 ? 0 : 129);
            return IpPacket.builder(
                            /* source= */ request.destination(),
                            /* destination= */ request.source(),
                            request.protocol())
                    .trafficClass(request.trafficClass())
                    .buildWithChecksum(message);
        });
    }
}
