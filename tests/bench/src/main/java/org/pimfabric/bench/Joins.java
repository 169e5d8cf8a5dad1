package org.pimfabric.bench;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;
import org.pimfabric.packet.pim.PimCodec;

/** A downstream neighbour's messages about numbered routes. Each route has a group and a source of its own. */
final class Joins {
    /** About what fits in a frame. */
    static final int PER_MESSAGE = 70;
    /** How many routes have addresses of their own. */
    static final int NUMBERS = 1 << 24;

    static final Address ROUTER = Address.parse("192.0.2.1");
    static final Address NEIGHBOR = Address.parse("192.0.2.2");

    private Joins() {}

    static JoinPrune message(int first, int count, boolean join) {
        List<GroupSet> sets = IntStream.range(first, first + count)
                .mapToObj(route -> {
                    EncodedSource source = EncodedSource.sourceTree(source(route));
                    return join ? GroupSet.joining(group(route), source) : GroupSet.pruning(group(route), source);
                })
                .toList();
        return JoinPrune.of(ROUTER, 210, sets);
    }

    static byte[] frame(int first, int count, boolean join) {
        return frame(PimCodec.encode(message(first, count, join), NEIGHBOR));
    }

    static byte[] frame(IpPacket packet) {
        Mac sender = Mac.of(ByteBuffer.allocate(Mac.BYTES)
                .putShort((short) 0x200)
                .put(packet.source().toBytes())
                .array());
        return EthernetFrame.of(Mac.forGroup(packet.destination()), sender, EthernetFrame.UNTAGGED, packet)
                .toBytes();
    }

    static Address group(int route) {
        return scattered(232, route);
    }

    static Address source(int route) {
        return scattered(10, route);
    }

    /** An odd multiplier permutes the numbers, so that consecutive routes lie far apart in every table. */
    private static Address scattered(int firstByte, int route) {
        int low = (route * 0x9e3779) & (NUMBERS - 1);
        return Address.of(ByteBuffer.allocate(4).putInt((firstByte << 24) | low).array());
    }
}
