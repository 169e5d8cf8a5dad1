package org.pimfabric.router.link;

import java.util.Locale;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;

/** Why the link layer drops a packet that is well formed. The codecs give the reasons for those that are not. */
enum Drop {
    /** A frame that we sent has come back: two of our ports are on one LAN. */
    OWN_FRAME,
    /** Someone else sends from one of our addresses. */
    ADDRESS_CONFLICT,
    /** The source MAC or IP address is one that nobody may send from, or that may not leave its link. */
    BAD_SOURCE,
    /** A PIM message to an address that its type does not allow. */
    BAD_DESTINATION,
    /** Unicast for someone else, a link-local group, or a protocol that we do not run. */
    NOT_FOR_US,
    /** PIM that must carry IPsec AH and does not. */
    UNSIGNED,
    /** PIM signed with a key that we do not have for that link or peer. */
    UNKNOWN_SPI,
    BAD_SIGNATURE,
    FRAGMENTS_MISSING,
    /** A later fragment of relayed PIM that begins within the headers of the first. */
    FRAGMENT_OVER_HEADERS,
    TTL_EXPIRED,
    /** A relayed Register whose data has too low a TTL for the way out. */
    TTL_THRESHOLD,
    NO_UNICAST_ROUTE,
    /** The next hop did not answer ARP or NDP. */
    NEXT_HOP_SILENT,
    NEXT_HOP_QUEUE_FULL,
    TOO_MANY_PINGS,
    /** It exceeds the MTU and may not be fragmented. */
    TOO_BIG;

    private final String counterName = name().toLowerCase(Locale.ROOT).replace('_', '-');

    void count(Context context, Interface on) {
        context.counters().dropped(on, counterName);
    }
}
