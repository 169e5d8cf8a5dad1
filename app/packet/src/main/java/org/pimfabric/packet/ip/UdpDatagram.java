package org.pimfabric.packet.ip;

import com.google.auto.value.AutoValue;
import java.util.Arrays;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.Bytes;
import org.pimfabric.packet.bytes.Checksum;
import org.pimfabric.packet.bytes.MalformedException;

/** A UDP datagram (RFC 768). */
@AutoValue
public abstract class UdpDatagram {
    private static final int HEADER_LENGTH = 8;
    private static final int CHECKSUM_OFFSET = 6;

    UdpDatagram() {}

    public static UdpDatagram of(int sourcePort, int destinationPort, byte[] payload) {
        return new AutoValue_UdpDatagram(sourcePort, destinationPort, Bytes.copyOf(payload));
    }

    /** Whether the packet starts a datagram to this port. */
    public static boolean isToPort(IpPacket packet, int port) {
        return packet.protocol() == IpProtocol.UDP
                && packet.fragmentOffset() == 0
                && packet.payloadLength() >= HEADER_LENGTH
                && (new ByteReader(packet.payload()).u32("ports") & 0xffff) == port;
    }

    public static Decoded<UdpDatagram> decode(IpPacket packet) {
        if (packet.protocol() != IpProtocol.UDP) {
            return Decoded.failure(Reason.UNKNOWN_TYPE, "IP protocol " + packet.protocol() + " is not UDP");
        }
        return MalformedException.catching(() -> {
            byte[] datagram = packet.wholePayload();
            ByteReader in = new ByteReader(datagram);
            int sourcePort = in.u16("source port");
            int destinationPort = in.u16("destination port");
            int length = in.u16("UDP length");
            boolean summed = in.u16("UDP checksum") != 0 || packet.family() == Family.IPV6;
            if (length < HEADER_LENGTH) {
                throw new MalformedException(Reason.BAD_LENGTH, "UDP length " + length);
            }
            byte[] payload = in.bytes(length - HEADER_LENGTH, "UDP payload");
            if (summed) {
                checksum(packet.source(), packet.destination()).verify(datagram, length, "UDP");
            }
            return of(sourcePort, destinationPort, payload);
        });
    }

    private static Checksum checksum(Address source, Address destination) {
        return Checksum.withPseudoHeader(source, destination, IpProtocol.UDP);
    }

    public abstract int sourcePort();

    public abstract int destinationPort();

    abstract Bytes body();

    public final byte[] payload() {
        return body().toArray();
    }

    public final IpPacket toPacket(Address source, Address destination, int ttl) {
        ByteWriter out = new ByteWriter().u16(sourcePort()).u16(destinationPort());
        byte[] datagram =
                out.u16(HEADER_LENGTH + body().length()).u16(0).bytes(payload()).toBytes();
        checksum(source, destination).fill(datagram, datagram.length, CHECKSUM_OFFSET);
        if (datagram[CHECKSUM_OFFSET] == 0 && datagram[CHECKSUM_OFFSET + 1] == 0) {
            // Zero on the wire means "no checksum".
            Arrays.fill(datagram, CHECKSUM_OFFSET, HEADER_LENGTH, (byte) 0xff);
        }
        return IpPacket.builder(source, destination, IpProtocol.UDP).ttl(ttl).build(datagram);
    }
}
