package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;

/** What a filter needs to know of a PIM packet that it passes on: the first fragment tells it, signed or not. */
@AutoValue
public abstract class PimExcerpt {
    /** An excerpt is read from this many bytes of payload at most, so no later fragment may begin within them. */
    public static final int LONGEST = 128;

    private static final int IPV4_TTL_OFFSET = 8;
    private static final int IPV6_HOP_LIMIT_OFFSET = 7;

    PimExcerpt() {}

    /** Reads a whole packet or a first fragment. No checksum or signature is checked: that is the receiver's job. */
    public static Decoded<PimExcerpt> of(IpPacket packet) {
        return MalformedException.catching(() -> {
            ByteReader in = new ByteReader(Arrays.copyOf(packet.payload(), Math.min(LONGEST, packet.payloadLength())));
            if (packet.protocol() == IpProtocol.AH) {
                in.skip(1, "authentication header");
                in.skip((in.u8("authentication header") + 2) * 4 - 2, "authentication header");
            }
            int code = in.u8("PIM header") & 0xf;
            in.skip(3, "PIM header");
            PimType type = PimType.ofCode(code).orElse(null);
            if (type == PimType.REGISTER) {
                return readRegister(in, packet.family());
            }
            if (type == PimType.REGISTER_STOP) {
                RegisterStop stop = RegisterStop.read(in, packet.family());
                return new AutoValue_PimExcerpt(type, stop.source(), stop.group(), null);
            }
            return new AutoValue_PimExcerpt(type, null, null, null);
        });
    }

    /** Null for a type that we do not speak. */
    public abstract @Nullable PimType type();

    /** The source that a Register or a Register-Stop is about. */
    public abstract @Nullable Address source();

    /** The group that a Register or a Register-Stop is about. */
    public abstract @Nullable Address group();

    /** The TTL of the data packet in a Register; null if there is none. */
    public abstract @Nullable Integer dataTtl();

    private static PimExcerpt readRegister(ByteReader in, Family family) {
        boolean isNull = (in.u32("Register flags") & Register.NULL_REGISTER) != 0;
        byte[] fields = in.bytes(family.ipHeaderLength() - 2 * family.bytes(), "registered packet");
        int ttl = Byte.toUnsignedInt(fields[family == Family.IPV4 ? IPV4_TTL_OFFSET : IPV6_HOP_LIMIT_OFFSET]);
        return new AutoValue_PimExcerpt(
                PimType.REGISTER,
                in.address(family, "registered packet"),
                in.address(family, "registered packet"),
                isNull ? null : ttl);
    }
}
