package org.pimfabric.router.rp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** RFC 3956: the RP that an IPv6 group names in its own address. */
final class EmbeddedRp {
    /** Groups that differ only beyond this length, in their group ID, share their RP. */
    static final int RANGE_LENGTH = 96;

    private static final Prefix GROUPS = Prefix.parse("ff70::/12");
    private static final Prefix RESERVED = Prefix.parse("::/16");
    private static final int LONGEST_PREFIX = 64;

    private EmbeddedRp() {}

    /** Returns null unless the group embeds a valid address (RFC 3956 4 and 6.3). */
    static @Nullable Address of(Address group) {
        if (!GROUPS.contains(group)) {
            return null;
        }
        byte[] fields = group.toBytes();
        int interfaceId = fields[2] & 0x0f;
        int prefixLength = Byte.toUnsignedInt(fields[3]);
        if (interfaceId == 0 || prefixLength == 0 || prefixLength > LONGEST_PREFIX) {
            return null;
        }
        // The copy is padded with zeros to the length of an address, and the mask takes the group ID off it.
        Address network = Address.of(Arrays.copyOfRange(fields, 4, 4 + fields.length));
        byte[] bytes = Prefix.of(network, prefixLength).address().toBytes();
        bytes[bytes.length - 1] = (byte) interfaceId;
        Address rp = Address.of(bytes);
        return RpSet.isDomainWide(rp) && !RESERVED.contains(rp) ? rp : null;
    }
}
