package org.pimfabric.tools.decode;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;

/** The bytes of capture files, in which every frame was taken 1.5 s into 1970. */
final class CaptureFiles {
    static final int ETHERNET = 1;
    static final int RAW_IP = 101;
    static final Mac SENDER = Mac.parse("02:00:00:00:00:01");

    private CaptureFiles() {}

    static byte[] frame(IpPacket packet) {
        Mac to = packet.destination().isMulticast()
                ? Mac.forGroup(packet.destination())
                : Mac.parse("02:00:00:00:00:02");
        return EthernetFrame.of(to, SENDER, EthernetFrame.UNTAGGED, packet).toBytes();
    }

    static byte[] pcap(int linkType, List<byte[]> frames) {
        return pcap(ByteOrder.LITTLE_ENDIAN, false, linkType, Integer.MAX_VALUE, frames);
    }

    static byte[] pcap(ByteOrder order, boolean nanoseconds, int linkType, int keep, List<byte[]> frames) {
        int version = halves(order, 2, 4);
        byte[] file = words(order, nanoseconds ? 0xa1b23c4d : 0xa1b2c3d4, version, 0, 0, 65_535, linkType);
        for (byte[] frame : frames) {
            byte[] kept = Arrays.copyOf(frame, Math.min(keep, frame.length));
            file = join(file, words(order, 1, nanoseconds ? 500_000_000 : 500_000, kept.length, frame.length), kept);
        }
        return file;
    }

    static byte[] section(ByteOrder order) {
        return block(order, 0x0a0d0d0a, words(order, 0x1a2b3c4d, halves(order, 1, 0), -1, -1));
    }

    /** An interface whose clock ticks in milliseconds. */
    static byte[] interfaceBlock(ByteOrder order, int linkType) {
        byte[] fields = words(order, halves(order, linkType, 0), 0, halves(order, 9, 1));
        return block(order, 1, join(fields, hex("03000000 00000000")));
    }

    static byte[] packetBlock(ByteOrder order, int interfaceId, byte[] frame) {
        return block(order, 6, join(words(order, interfaceId, 0, 1500, frame.length, frame.length), frame));
    }

    static byte[] simplePacketBlock(ByteOrder order, byte[] frame) {
        return block(order, 3, join(words(order, frame.length), frame));
    }

    static byte[] block(ByteOrder order, int type, byte[] body) {
        byte[] padded = Arrays.copyOf(body, (body.length + 3) / 4 * 4);
        return join(words(order, type, padded.length + 12), padded, words(order, padded.length + 12));
    }

    static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replace(" ", ""));
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(joined::writeBytes);
        return joined.toByteArray();
    }

    private static int halves(ByteOrder order, int first, int second) {
        return order == ByteOrder.BIG_ENDIAN ? (first << 16) | second : (second << 16) | first;
    }

    private static byte[] words(ByteOrder order, int... words) {
        ByteBuffer buffer = ByteBuffer.allocate(4 * words.length).order(order);
        buffer.asIntBuffer().put(words);
        return buffer.array();
    }
}
