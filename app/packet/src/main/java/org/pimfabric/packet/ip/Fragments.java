package org.pimfabric.packet.ip;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteWriter;

/** Cuts packets into fragments and puts them together again (RFC 791 3.2, RFC 8200 4.5). */
public final class Fragments {
    private static final int UNIT = 8;

    private Fragments() {}

    /**
     * The packet in pieces of at most {@code mtu} bytes, as a router forwards it. One that fits comes back whole. The
     * list is empty if it does not fit and may not or cannot be cut: IPv6, Don't Fragment, or an MTU that leaves no
     * room after the header.
     */
    public static List<IpPacket> split(IpPacket packet, int mtu) {
        if (packet.length() <= mtu) {
            return List.of(packet);
        }
        return packet.mayFragment() && mtu >= packet.headerLength() + UNIT ? splitIpv4(packet, mtu) : List.of();
    }

    /**
     * Like {@link #split}, for a packet of our own: its source may cut an IPv6 packet too. The result carries the
     * identification, an unfragmented IPv4 packet as well, since a router further on may have to cut it.
     */
    public static List<IpPacket> splitAtSource(IpPacket packet, int mtu, int identification) {
        if (packet.family() == Family.IPV4 || packet.length() <= mtu || packet.isFragment()) {
            return split(packet.withIdentification(identification), mtu);
        }
        return splitIpv6(packet, mtu, identification);
    }

    /** The packet that was cut up, from the fragment at offset 0 and all the fragments' payloads end to end. */
    static Decoded<IpPacket> join(IpPacket first, byte[] payload) {
        boolean ipv4 = first.family() == Family.IPV4;
        int headerLength = first.headerLength() - (ipv4 ? 0 : IpHeader.IPV6_FRAGMENT_HEADER_LENGTH);
        int lengthField = headerLength + payload.length - (ipv4 ? 0 : Family.IPV6.ipHeaderLength());
        if (lengthField > 0xffff) {
            return Decoded.failure(Reason.BAD_LENGTH, "the fragments add up to more than the longest IP packet");
        }
        ByteBuffer whole = ByteBuffer.allocate(headerLength + payload.length);
        whole.put(first.toBytes(), 0, headerLength).put(payload);
        if (ipv4) {
            whole.putShort(2, (short) lengthField);
            whole.putShort(6, (short) (whole.getShort(6) & IpHeader.IPV4_DONT_FRAGMENT));
            return Decoded.of(IpPacket.seal(whole.array()));
        }
        whole.putShort(4, (short) lengthField).put(first.header().lastLinkOffset, (byte) first.protocol());
        return IpPacket.decode(whole.array());
    }

    private static List<IpPacket> splitIpv4(IpPacket packet, int mtu) {
        byte[] bytes = packet.toBytes();
        byte[] payload = packet.payload();
        int fixedLength = Family.IPV4.ipHeaderLength();
        byte[] options = Arrays.copyOfRange(bytes, fixedLength, packet.headerLength());
        List<IpPacket> fragments = new ArrayList<>();
        int start = 0;
        while (start < payload.length) {
            int headerLength = fixedLength + options.length;
            int size = pieceSize(payload.length - start, mtu - headerLength);
            boolean more = start + size < payload.length || packet.moreFragments();
            int offset = (packet.fragmentOffset() + start) / UNIT;
            ByteBuffer piece = ByteBuffer.allocate(headerLength + size);
            piece.put(bytes, 0, fixedLength).put(options).put(payload, start, size);
            piece.put(0, (byte) (0x40 | (headerLength / 4))).putShort(2, (short) piece.capacity());
            piece.putShort(6, (short) ((more ? IpHeader.IPV4_MORE_FRAGMENTS : 0) | offset));
            fragments.add(IpPacket.seal(piece.array()));
            options = Ipv4Options.copiedIntoFragments(options);
            start += size;
        }
        return fragments;
    }

    private static List<IpPacket> splitIpv6(IpPacket packet, int mtu, int identification) {
        int headerLength = packet.headerLength();
        int room = mtu - headerLength - IpHeader.IPV6_FRAGMENT_HEADER_LENGTH;
        if (room < UNIT) {
            return List.of();
        }
        byte[] header = Arrays.copyOf(packet.toBytes(), headerLength);
        header[packet.header().protocolOffset] = IpProtocol.FRAGMENT;
        byte[] payload = packet.payload();
        List<IpPacket> fragments = new ArrayList<>();
        int start = 0;
        while (start < payload.length) {
            int end = start + pieceSize(payload.length - start, room);
            ByteWriter out =
                    new ByteWriter().bytes(header).u8(packet.protocol()).u8(0);
            out.u16(start | (end < payload.length ? 1 : 0)).u32(Integer.toUnsignedLong(identification));
            byte[] piece = out.bytes(Arrays.copyOfRange(payload, start, end)).toBytes();
            ByteBuffer.wrap(piece).putShort(4, (short) (piece.length - Family.IPV6.ipHeaderLength()));
            fragments.add(IpPacket.wrap(piece));
            start = end;
        }
        return fragments;
    }

    private static int pieceSize(int left, int room) {
        return left <= room ? left : room / UNIT * UNIT;
    }
}
