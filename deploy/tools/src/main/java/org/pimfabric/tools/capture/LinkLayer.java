package org.pimfabric.tools.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.Bytes;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.ip.EthernetFrame;

/** The link-layer headers that we can see through. */
public enum LinkLayer {
    ETHERNET(14, 12),
    LINUX_COOKED(16, 14),
    LINUX_COOKED_V2(20, 0),
    LOOPBACK(4, -1),
    RAW_IP(0, -1);

    /** 802.1Q, 802.1ad, and what was used for the outer tag before 802.1ad. */
    private static final Set<Integer> VLAN_TAGS = Set.of(EthernetFrame.VLAN_TAG, 0x88a8, 0x9100);

    private final int headerLength;
    private final int etherTypeOffset;

    /** An EtherType offset of -1 says that the header has none, and IP follows. */
    LinkLayer(int headerLength, int etherTypeOffset) {
        this.headerLength = headerLength;
        this.etherTypeOffset = etherTypeOffset;
    }

    /** The layer for a capture file's LINKTYPE_ number. */
    public static Optional<LinkLayer> of(int linkType) {
        return switch (linkType) {
            case 1 -> Optional.of(ETHERNET);
            case 113 -> Optional.of(LINUX_COOKED);
            case 276 -> Optional.of(LINUX_COOKED_V2);
            case 0, 108 -> Optional.of(LOOPBACK);
            case 12, 14, 101, 228, 229 -> Optional.of(RAW_IP);
            default -> Optional.empty();
        };
    }

    /** What the frame carries, if that is IP. */
    public Optional<Payload> unwrap(CapturedFrame frame) {
        return MalformedException.catching(
                        () -> read(new ByteReader(frame.bytes().toArray())))
                .toOptional()
                .flatMap(payload -> payload);
    }

    private Optional<Payload> read(ByteReader in) {
        ByteReader header = new ByteReader(in.bytes(headerLength, "link header"));
        List<Integer> vlans = new ArrayList<>();
        if (etherTypeOffset >= 0) {
            header.skip(etherTypeOffset, "link header");
            int etherType = header.u16("EtherType");
            while (VLAN_TAGS.contains(etherType)) {
                vlans.add(in.u16("VLAN tag") & 0xfff);
                etherType = in.u16("EtherType");
            }
            if (etherType != EthernetFrame.IPV4 && etherType != EthernetFrame.IPV6) {
                return Optional.empty();
            }
        }
        return Optional.of(new Payload(vlans, Bytes.copyOf(in.rest())));
    }

    /** The bytes of an IP packet, and the VLANs around it, outermost first. */
    public record Payload(List<Integer> vlans, Bytes ip) {}
}
