package org.pimfabric.fabric.edge;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpProtocol;

/** The fields of an untagged frame as a switch sees them. Nothing is validated; what is cut off is null. */
public final class Headers {
    static final int ETHER_TYPE_OFFSET = 12;
    static final int ETHERNET_LENGTH = 14;

    static final int FRAGMENT = 44;
    static final int NEIGHBOR_SOLICITATION = 135;
    static final int NEIGHBOR_ADVERTISEMENT = 136;

    private static final int AUTHENTICATION = 51;
    private static final int PIM_V2_HELLO = 0x20;

    private static final int HOP_BY_HOP = 0;
    private static final int ROUTING = 43;
    private static final int DESTINATION_OPTIONS = 60;

    private final byte[] frame;
    private final int etherType;
    private @Nullable Address source;
    private @Nullable Address destination;
    private @Nullable Integer protocol;
    private @Nullable Integer icmpType;
    private @Nullable Integer icmpCode;
    private @Nullable Address target;
    private int payload;

    /** Reads a frame that has at least its Ethernet header. */
    public Headers(byte[] frame) {
        this.frame = frame;
        etherType = word(frame, ETHER_TYPE_OFFSET);
        int start = ETHERNET_LENGTH;
        if (etherType == Match.ARP) {
            target = address(Family.IPV4, start + 24);
        } else if (etherType == Match.IPV4 && has(start + Family.IPV4.ipHeaderLength())) {
            readIpv4(start);
        } else if (etherType == Match.IPV6 && has(start + Family.IPV6.ipHeaderLength())) {
            readIpv6(start);
        }
    }

    private void readIpv4(int start) {
        source = address(Family.IPV4, start + 12);
        destination = address(Family.IPV4, start + 16);
        protocol = octet(start + 9);
        boolean laterFragment = (word(frame, start + 6) & 0x1fff) != 0;
        payload = start + 4 * (octet(start) & 0xf);
        if (protocol == IpProtocol.ICMP && !laterFragment) {
            readIcmp(payload);
        }
    }

    private void readIpv6(int start) {
        source = address(Family.IPV6, start + 8);
        destination = address(Family.IPV6, start + 24);
        int next = octet(start + 6);
        int at = start + Family.IPV6.ipHeaderLength();
        while (has(at + 8) && isSkipped(next, at)) {
            int length = next == FRAGMENT ? 8 : 8 * (octet(at + 1) + 1);
            next = octet(at);
            at += length;
        }
        protocol = next;
        payload = at;
        if (next == IpProtocol.ICMPV6) {
            readIcmp(at);
            target = address(Family.IPV6, at + 8);
        }
    }

    private boolean isSkipped(int header, int at) {
        boolean firstFragment = header == FRAGMENT && (word(frame, at + 2) & 0xfff8) == 0;
        return firstFragment || header == HOP_BY_HOP || header == ROUTING || header == DESTINATION_OPTIONS;
    }

    private void readIcmp(int at) {
        if (has(at + 2)) {
            icmpType = octet(at);
            icmpCode = octet(at + 1);
        }
    }

    @Nullable
    Address source() {
        return source;
    }

    @Nullable
    Address destination() {
        return destination;
    }

    /** Whether this is a PIM Hello, signed or not. */
    boolean isHello() {
        boolean signed = Objects.equals(protocol, AUTHENTICATION) && has(payload + 2);
        int next = signed ? octet(payload) : Objects.requireNonNullElse(protocol, 0);
        int message = signed ? payload + 4 * (octet(payload + 1) + 2) : payload;
        return next == IpProtocol.PIM && has(message + 1) && octet(message) == PIM_V2_HELLO;
    }

    /** Whether all but the port and the VLAN match. */
    public boolean matches(Match match) {
        Prefix range = match.destination();
        Mac mac = match.destinationMac();
        return agrees(match.etherType(), etherType)
                && agrees(match.protocol(), protocol)
                && agrees(match.icmpType(), icmpType)
                && agrees(match.icmpCode(), icmpCode)
                && agrees(match.source(), source)
                && agrees(match.target(), target)
                && (range == null || (destination != null && range.contains(destination)))
                && (mac == null || mac.equals(Mac.of(Arrays.copyOf(frame, Mac.BYTES))));
    }

    private static <T> boolean agrees(@Nullable T wanted, @Nullable T found) {
        return wanted == null || wanted.equals(found);
    }

    private @Nullable Address address(Family family, int at) {
        return has(at + family.bytes()) ? Address.of(Arrays.copyOfRange(frame, at, at + family.bytes())) : null;
    }

    private boolean has(int length) {
        return frame.length >= length;
    }

    private int octet(int at) {
        return frame[at] & 0xff;
    }

    static int word(byte[] bytes, int at) {
        return (bytes[at] & 0xff) << 8 | (bytes[at + 1] & 0xff);
    }
}
