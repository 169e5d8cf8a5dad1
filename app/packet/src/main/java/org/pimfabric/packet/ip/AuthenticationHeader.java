package org.pimfabric.packet.ip;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/**
 * IPsec AH in transport mode (RFC 4302). IP options and extension headers are all taken as immutable: PIM has none
 * that change on the way.
 */
public final class AuthenticationHeader {
    /** The most that signing adds to a packet. */
    public static final int MAX_LENGTH = 32;

    private static final int ICV_OFFSET = 12;

    private final IpPacket signed;
    private final IpPacket inner;
    private final long spi;
    private final int length;

    private AuthenticationHeader(IpPacket signed, IpPacket inner, long spi, int length) {
        this.signed = signed;
        this.inner = inner;
        this.spi = spi;
        this.length = length;
    }

    /** Signs a whole packet. Its IPv4 identification is covered, so set that first and fragment afterwards. */
    public static IpPacket sign(IpPacket packet, AhKey key, int sequence) {
        int unit = packet.family() == Family.IPV4 ? 4 : 8;
        int length = (ICV_OFFSET + key.algorithm().icvLength() + unit - 1) / unit * unit;
        ByteWriter out =
                new ByteWriter().u8(packet.protocol()).u8(length / 4 - 2).u16(0);
        out.u32(key.spi()).u32(Integer.toUnsignedLong(sequence)).bytes(new byte[length - ICV_OFFSET]);
        IpPacket unsigned =
                packet.withPayload(IpProtocol.AH, out.bytes(packet.payload()).toBytes());
        byte[] bytes = unsigned.toBytes();
        byte[] icv = icv(unsigned, key);
        System.arraycopy(icv, 0, bytes, unsigned.headerLength() + ICV_OFFSET, icv.length);
        return IpPacket.wrap(bytes);
    }

    /** Whether the packet is AH around this protocol, or a later fragment of AH, which does not say around what. */
    public static boolean mayCarry(IpPacket packet, int protocol) {
        return packet.protocol() == IpProtocol.AH
                && (packet.fragmentOffset() > 0 || packet.firstPayloadByte() == protocol);
    }

    /** Reads the header. Nothing in the result is to be trusted until {@link #isSignedWith} says so. */
    public static Decoded<AuthenticationHeader> decode(IpPacket packet) {
        if (packet.protocol() != IpProtocol.AH) {
            return Decoded.failure(Reason.UNKNOWN_TYPE, "IP protocol " + packet.protocol() + " is not AH");
        }
        return MalformedException.catching(() -> {
            ByteReader in = new ByteReader(packet.wholePayload());
            int protocol = in.u8("authentication header");
            int length = (in.u8("authentication header") + 2) * 4;
            in.skip(2, "authentication header");
            long spi = in.u32("SPI");
            if (length < ICV_OFFSET) {
                throw new MalformedException(Reason.BAD_LENGTH, "an authentication header of " + length + " bytes");
            }
            in.skip(length - in.position(), "integrity check value");
            return new AuthenticationHeader(packet, packet.withPayload(protocol, in.rest()), spi, length);
        });
    }

    public long spi() {
        return spi;
    }

    /** The packet as it was before it was signed. */
    public IpPacket inner() {
        return inner;
    }

    /** Takes any padding after the ICV, as Linux by default pads IPv4 too to 8 bytes. */
    public boolean isSignedWith(AhKey key) {
        int icvEnd = ICV_OFFSET + key.algorithm().icvLength();
        return key.spi() == spi
                && icvEnd <= length
                && MessageDigest.isEqual(icv(signed, key), Arrays.copyOfRange(signed.payload(), ICV_OFFSET, icvEnd));
    }

    /** RFC 4302 3.3.3.1: over the whole packet, with zeros for the ICV and for what routers change. */
    private static byte[] icv(IpPacket packet, AhKey key) {
        byte[] covered = packet.toBytes();
        ByteBuffer fields = ByteBuffer.wrap(covered);
        if (packet.family() == Family.IPV4) {
            // The type of service; the flags and the fragment offset; the TTL; the checksum.
            fields.put(1, (byte) 0).putShort(6, (short) 0).put(8, (byte) 0).putShort(10, (short) 0);
        } else {
            // All of the first word but the version; the hop limit.
            fields.putInt(0, 6 << 28).put(7, (byte) 0);
        }
        int icvStart = packet.headerLength() + ICV_OFFSET;
        Arrays.fill(covered, icvStart, icvStart + key.algorithm().icvLength(), (byte) 0);
        return key.icv(covered);
    }
}
