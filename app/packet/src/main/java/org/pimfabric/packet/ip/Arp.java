package org.pimfabric.packet.ip;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** An ARP request or reply for IPv4 over Ethernet (RFC 826). */
@AutoValue
public abstract class Arp {
    private static final int ETHERNET = 1;
    private static final int REQUEST = 1;
    private static final int REPLY = 2;

    Arp() {}

    public static Arp request(Mac senderMac, Address sender, Address target) {
        return new AutoValue_Arp(true, senderMac, sender, Mac.ZERO, target);
    }

    /** Reads the payload of an Ethernet frame. */
    public static Decoded<Arp> decode(byte[] bytes) {
        return MalformedException.catching(() -> {
            ByteReader in = new ByteReader(bytes);
            if (in.u16("hardware type") != ETHERNET
                    || in.u16("protocol type") != EthernetFrame.IPV4
                    || in.u8("hardware length") != Mac.BYTES
                    || in.u8("protocol length") != Family.IPV4.bytes()) {
                throw new MalformedException(Reason.BAD_ADDRESS, "ARP for something other than IPv4 over Ethernet");
            }
            int operation = in.u16("operation");
            if (operation != REQUEST && operation != REPLY) {
                throw new MalformedException(Reason.UNKNOWN_TYPE, "ARP operation " + operation);
            }
            return new AutoValue_Arp(
                    operation == REQUEST,
                    in.mac("sender MAC"),
                    in.address(Family.IPV4, "sender address"),
                    in.mac("target MAC"),
                    in.address(Family.IPV4, "target address"));
        });
    }

    public abstract boolean isRequest();

    public abstract Mac senderMac();

    public abstract Address sender();

    public abstract Mac targetMac();

    public abstract Address target();

    /** The answer to this request from the target, which is at {@code mac}. */
    public final Arp reply(Mac mac) {
        return new AutoValue_Arp(false, mac, target(), senderMac(), sender());
    }

    public final byte[] toBytes() {
        ByteWriter out = new ByteWriter();
        out.u16(ETHERNET).u16(EthernetFrame.IPV4).u8(Mac.BYTES).u8(Family.IPV4.bytes());
        out.u16(isRequest() ? REQUEST : REPLY);
        out.bytes(senderMac().toBytes()).address(sender());
        return out.bytes(targetMac().toBytes()).address(target()).toBytes();
    }
}
