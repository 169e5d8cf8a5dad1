package org.pimfabric.packet.membership;

import java.util.Optional;
import org.pimfabric.packet.Family;

/** The message types, with their numbers in IGMP and in ICMPv6. */
enum Kind {
    QUERY(0x11, 130),
    V1_REPORT(0x12, Integer.MIN_VALUE),
    V2_REPORT(0x16, 131),
    LEAVE(0x17, 132),
    V3_REPORT(0x22, 143);

    private final int igmpCode;
    private final int mldCode;

    Kind(int igmpCode, int mldCode) {
        this.igmpCode = igmpCode;
        this.mldCode = mldCode;
    }

    static Optional<Kind> ofCode(Family family, int code) {
        for (Kind kind : values()) {
            if (kind.code(family) == code) {
                return Optional.of(kind);
            }
        }
        return Optional.empty();
    }

    int code(Family family) {
        return family == Family.IPV4 ? igmpCode : mldCode;
    }
}
