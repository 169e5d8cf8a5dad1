package org.pimfabric.lab.bench;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.pimfabric.lab.Frame;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.Report;

/** The frames of hosts that exist only on the wire, for rows with more streams or receivers than sockets would do for. */
final class Frames {
    private static final int PORT = 47_001;
    private static final int TTL = 16;
    private static final int UDP_HEADER = 8;
    private static final int PAYLOAD = 200;

    /** What a data packet says of itself. */
    record Mark(int stream, int number) {
        static Mark of(Frame data) {
            ByteBuffer payload = ByteBuffer.wrap(data.payload()).position(UDP_HEADER);
            return new Mark(payload.getInt(), payload.getInt());
        }
    }

    private Frames() {}

    /** A packet from {@link JoinLoad#SOURCE} to the group of the mark's stream. */
    static byte[] data(Mark mark) {
        byte[] payload = ByteBuffer.allocate(PAYLOAD)
                .putInt(mark.stream())
                .putInt(mark.number())
                .array();
        return frame(UdpDatagram.of(PORT, PORT, payload)
                .toPacket(Address.parse(JoinLoad.SOURCE), JoinLoad.group(mark.stream()), TTL));
    }

    static byte[] report(Address host, List<GroupRecord> records) {
        return frame(MembershipCodec.encode(Report.of(records), host));
    }

    private static byte[] frame(IpPacket packet) {
        Mac sender = Mac.parse(
                "02:01:" + HexFormat.ofDelimiter(":").formatHex(packet.source().toBytes()));
        return EthernetFrame.of(Mac.forGroup(packet.destination()), sender, EthernetFrame.UNTAGGED, packet)
                .toBytes();
    }
}
