package org.pimfabric.lab;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;

/** A captured Ethernet frame. Its headers are read here, apart from the codec under test. */
public final class Frame {
    public static final int IGMP = 2;
    public static final int UDP = 17;
    public static final int ICMPV6 = 58;
    public static final int PIM = 103;

    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86dd;
    private static final int VLAN = 0x8100;
    private static final int HOP_BY_HOP = 0;

    private final Instant time;
    private final byte[] bytes;
    private final int ip;
    private final int type;

    Frame(Instant time, byte[] bytes) {
        this.time = time;
        this.bytes = bytes;
        this.ip = u16(12) == VLAN ? 18 : 14;
        this.type = u16(ip - 2);
    }

    public Instant time() {
        return time;
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public String sourceMac() {
        return HexFormat.ofDelimiter(":").formatHex(bytes, 6, 12);
    }

    /** The VLAN id, or 0 if the frame has no tag. */
    public int vlan() {
        return ip == 18 ? u16(14) & 0xfff : 0;
    }

    public boolean isIp() {
        return type == IPV4 || type == IPV6;
    }

    /** The protocol that the IP packet carries, or -1 if it is not IP. */
    public int protocol() {
        if (type == IPV6) {
            return u8(ip + 6) == HOP_BY_HOP ? u8(ip + 40) : u8(ip + 6);
        }
        return type == IPV4 ? u8(ip + 9) : -1;
    }

    public int ttl() {
        return u8(ip + (type == IPV4 ? 8 : 7));
    }

    public String source() {
        return address(type == IPV4 ? 12 : 8);
    }

    public String destination() {
        return address(type == IPV4 ? 16 : 24);
    }

    /** What follows the IP headers, without Ethernet's padding. */
    public byte[] payload() {
        int start = type == IPV4 ? (u8(ip) & 0xf) * 4 : u8(ip + 6) == HOP_BY_HOP ? 48 + u8(ip + 41) * 8 : 40;
        int end = Math.min(bytes.length, ip + (type == IPV4 ? u16(ip + 2) : 40 + u16(ip + 4)));
        return Arrays.copyOfRange(bytes, Math.min(ip + start, end), end);
    }

    /** The IP packet as the product's codec reads it. */
    public Optional<IpPacket> packet() {
        return EthernetFrame.decode(bytes).then(EthernetFrame::ipPacket).toOptional();
    }

    /** The PIM message as the product's codec reads it, if the frame holds one of this kind. */
    public <M extends PimMessage> Optional<M> pim(Class<M> kind) {
        return protocol() != PIM
                ? Optional.empty()
                : packet().flatMap(packet -> PimCodec.decode(packet).toOptional())
                        .filter(kind::isInstance)
                        .map(kind::cast);
    }

    /** The stream and number of the packet inside, if this is a Register. */
    Optional<Stamp> registeredStamp() {
        return pim(Register.class)
                .flatMap(
                        register -> Stamp.read(ByteBuffer.wrap(register.packet().payload()), 8));
    }

    /** The stream and number that the frame carries natively, if it does. */
    Optional<Stamp> stamp() {
        return protocol() == UDP ? Stamp.read(ByteBuffer.wrap(payload()), 8) : Optional.empty();
    }

    private String address(int offset) {
        return Address.of(Arrays.copyOfRange(bytes, ip + offset, ip + offset + (type == IPV4 ? 4 : 16)))
                .toString();
    }

    private int u8(int offset) {
        return offset < bytes.length ? bytes[offset] & 0xff : 0;
    }

    private int u16(int offset) {
        return u8(offset) << 8 | u8(offset + 1);
    }

    @Override
    public String toString() {
        return isIp()
                ? time + " " + source() + " > " + destination() + " protocol " + protocol() + " ttl " + ttl()
                : time + " from " + sourceMac() + " type " + Integer.toHexString(type);
    }
}
