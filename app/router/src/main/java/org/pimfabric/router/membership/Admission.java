package org.pimfabric.router.membership;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.core.Interface;

/** The checks that a message passes before it may change anything. */
final class Admission {
    private Admission() {}

    /** Returns the counter under which to drop a message, or null to accept it. */
    static @Nullable String refusal(Querier querier, IpPacket packet, MembershipMessage message) {
        Interface on = querier.on();
        Address sender = packet.source();
        if (!querier.isEnabled()) {
            return "membership-disabled";
        }
        if (packet.ttl() != 1) {
            return "membership-bad-ttl";
        }
        if (on.hasAddress(sender)) {
            return "membership-own-address";
        }
        if (on.family() == Family.IPV6) {
            // RFC 9777 5.1.14, 5.2.14 and 7.4. IGMP cannot insist on Router Alert: its first hosts sent none.
            if (!sender.isLinkLocal()) {
                return sender.isUnspecified() ? "membership-unspecified-source" : "membership-source-not-link-local";
            }
            if (!packet.hasRouterAlert()) {
                return "membership-no-router-alert";
            }
        } else if (sender.isUnspecified()) {
            // RFC 9776 4.2.14: a host may report before it has an address. Such queries are snooping switches'.
            if (message instanceof Query) {
                return "membership-unspecified-source";
            }
        } else if (!on.isOnLink(sender)) {
            return "membership-source-off-link";
        }
        return isTooNew(message, querier.version()) ? "membership-newer-version" : null;
    }

    /** A router set to an older version cannot ask about sources, nor, as IGMPv1, about a leave (RFC 9776 7.3.1). */
    private static boolean isTooNew(MembershipMessage message, Version ours) {
        return (message instanceof Report && ours != Version.V3) || (message instanceof Leave && ours == Version.V1);
    }
}
