package org.pimfabric.packet.ip;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.Bytes;
import org.pimfabric.packet.bytes.MalformedException;

/** An Ethernet II frame with at most one 802.1Q tag. A second tag shows as the EtherType. */
@AutoValue
public abstract class EthernetFrame {
    public static final int IPV4 = 0x0800;
    public static final int ARP = 0x0806;
    public static final int VLAN_TAG = 0x8100;
    public static final int IPV6 = 0x86dd;
    /** The VLAN of an untagged frame, and of one whose tag carries only a priority. */
    public static final int UNTAGGED = 0;

    private static final int VLAN_MASK = 0xfff;

    EthernetFrame() {}

    public static EthernetFrame of(Mac destination, Mac source, int vlan, int etherType, byte[] payload) {
        if ((vlan & ~VLAN_MASK) != 0) {
            throw new IllegalArgumentException("a VLAN is 1 to 4095, or 0 for none, not " + vlan);
        }
        return new AutoValue_EthernetFrame(destination, source, vlan, etherType, Bytes.copyOf(payload));
    }

    public static EthernetFrame of(Mac destination, Mac source, int vlan, IpPacket packet) {
        return of(destination, source, vlan, etherTypeOf(packet.family()), packet.toBytes());
    }

    public static EthernetFrame of(Mac destination, Mac source, int vlan, Arp arp) {
        return of(destination, source, vlan, ARP, arp.toBytes());
    }

    public static Decoded<EthernetFrame> decode(byte[] bytes) {
        return MalformedException.catching(() -> {
            ByteReader in = new ByteReader(bytes);
            Mac destination = in.mac("destination MAC");
            Mac source = in.mac("source MAC");
            int etherType = in.u16("EtherType");
            int vlan = UNTAGGED;
            if (etherType == VLAN_TAG) {
                vlan = in.u16("VLAN tag") & VLAN_MASK;
                etherType = in.u16("EtherType");
            }
            return of(destination, source, vlan, etherType, in.rest());
        });
    }

    public static int etherTypeOf(Family family) {
        return family == Family.IPV4 ? IPV4 : IPV6;
    }

    public abstract Mac destination();

    public abstract Mac source();

    public abstract int vlan();

    public abstract int etherType();

    abstract Bytes body();

    /** A copy of what follows the EtherType, padding included. */
    public final byte[] payload() {
        return body().toArray();
    }

    public final boolean carriesIp() {
        return etherType() == IPV4 || etherType() == IPV6;
    }

    /** The payload as the IP packet that the EtherType promises. */
    public final Decoded<IpPacket> ipPacket() {
        if (!carriesIp()) {
            return Decoded.failure(Reason.UNSUPPORTED_TYPE, "EtherType 0x" + Integer.toHexString(etherType()));
        }
        return IpPacket.decode(payload())
                .then(packet -> etherTypeOf(packet.family()) == etherType()
                        ? Decoded.of(packet)
                        : Decoded.failure(Reason.BAD_VERSION, packet.family() + " under the other family's EtherType"));
    }

    /** The frame without padding or frame check sequence, which the sending port adds. */
    public final byte[] toBytes() {
        ByteWriter out = new ByteWriter().bytes(destination().toBytes()).bytes(source().toBytes());
        if (vlan() != UNTAGGED) {
            out.u16(VLAN_TAG).u16(vlan());
        }
        return out.u16(etherType()).bytes(payload()).toBytes();
    }
}
