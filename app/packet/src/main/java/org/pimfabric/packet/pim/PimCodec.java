package org.pimfabric.packet.pim;

import java.util.Map;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;

/** Reads and writes PIM messages in IP packets. */
public final class PimCodec {
    private static final int VERSION = 2;

    private static final Map<Integer, String> UNSUPPORTED_TYPES = Map.of(
            10, "DF Election (BIDIR-PIM, RFC 5015)",
            11, "ECMP Redirect (RFC 6754)",
            12, "PIM Flooding Mechanism (RFC 8364)");

    private PimCodec() {}

    /**
     * Reads the PIM message in a packet. Every address in the result, except in a Hello's address list, is of the
     * packet's family. Who sent it and to where is the router's to judge; see {@link PimType#allowsDestination}.
     */
    public static Decoded<PimMessage> decode(IpPacket packet) {
        if (packet.protocol() != IpProtocol.PIM) {
            return Decoded.failure(Reason.UNKNOWN_TYPE, "IP protocol " + packet.protocol() + " is not PIM");
        }
        return MalformedException.catching(() -> read(packet));
    }

    /** The message in a packet to ALL-PIM-ROUTERS. */
    public static IpPacket encode(PimMessage message, Address source) {
        return encode(message, source, source.family().allPimRouters());
    }

    /**
     * The message in a packet, with TTL 1 unless its type {@linkplain PimType#isRouted is routed}. A Register takes its
     * data packet's DSCP and ECN (RFC 7761 4.4.1); all else is network control.
     *
     * @throws IllegalArgumentException if a value or a count does not fit its field
     */
    public static IpPacket encode(PimMessage message, Address source, Address destination) {
        ByteWriter out = new ByteWriter();
        out.u8((VERSION << 4) | message.type().code()).u8(message.headerFlags()).u16(0);
        message.writeBody(out);
        IpPacket.Builder packet = IpPacket.builder(source, destination, IpProtocol.PIM)
                .ttl(message.type().isRouted() ? IpPacket.DEFAULT_TTL : 1)
                .trafficClass(IpPacket.NETWORK_CONTROL);
        if (!(message instanceof Register)) {
            return packet.buildWithChecksum(out.toBytes());
        }
        Register register = (Register) message;
        if (!register.isNull()) {
            packet.trafficClass(register.packet().trafficClass());
        }
        return packet.buildWithChecksum(out.toBytes(), Register.PREAMBLE_LENGTH);
    }

    private static PimMessage read(IpPacket packet) {
        byte[] message = packet.wholePayload();
        ByteReader in = new ByteReader(message);
        int versionAndType = in.u8("PIM header");
        int flags = in.u8("PIM header");
        in.skip(2, "PIM checksum");
        if ((versionAndType >> 4) != VERSION) {
            throw new MalformedException(Reason.BAD_VERSION, "PIM version " + (versionAndType >> 4));
        }
        int code = versionAndType & 0xf;
        // RFC 7761 4.9.3: a Register's checksum covers its first 8 bytes, but some routers sum it all.
        boolean preambleHolds = code == PimType.REGISTER.code()
                && message.length >= Register.PREAMBLE_LENGTH
                && packet.controlChecksum().holds(message, Register.PREAMBLE_LENGTH);
        if (!preambleHolds) {
            packet.controlChecksum().verify(message, message.length, "PIM");
        }
        PimType type = PimType.ofCode(code).orElseThrow(() -> notSpoken(code, flags));
        return readBody(in, type, flags, packet.family());
    }

    private static MalformedException notSpoken(int code, int flags) {
        // RFC 9436 5: in the remaining types, 13 to 15, the top four flag bits are a subtype.
        String number = code + "." + (flags >> 4);
        String name = UNSUPPORTED_TYPES.get(code);
        return name == null
                ? new MalformedException(Reason.UNKNOWN_TYPE, "PIM type " + number)
                : new MalformedException(Reason.UNSUPPORTED_TYPE, name);
    }

    private static PimMessage readBody(ByteReader in, PimType type, int flags, Family family) {
        switch (type) {
            case HELLO:
                return HelloOptions.read(in);
            case REGISTER:
                return Register.read(in, family);
            case REGISTER_STOP:
                return RegisterStop.read(in, family);
            case JOIN_PRUNE:
            case GRAFT:
            case GRAFT_ACK:
                return JoinPrune.read(in, family, type);
            case BOOTSTRAP:
                return Bootstrap.read(in, family, flags);
            case ASSERT:
                return Assert.read(in, family);
            case CANDIDATE_RP_ADVERTISEMENT:
                return CandidateRpAdvertisement.read(in, family);
            case STATE_REFRESH:
                return StateRefresh.read(in, family);
        }
        throw new AssertionError(type);
    }
}
