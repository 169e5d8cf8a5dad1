package org.pimfabric.router.link;

import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.pim.PimMessage;

/** The names under which packets are counted as received or sent. */
final class Names {
    static final String DATA = "data";
    static final String RELAYED = "relayed-pim";
    static final String TOO_BIG = "icmp-too-big";

    static final String ECHO_REQUEST = "echo-request";
    static final String ECHO_REPLY = "echo-reply";

    private Names() {}

    static String of(PimMessage message) {
        return message.type().label();
    }

    static String of(MembershipMessage message) {
        if (message instanceof Query) {
            return "query";
        }
        return message instanceof Leave ? "leave" : "report";
    }

    static String of(Arp arp) {
        return arp.isRequest() ? "arp-request" : "arp-reply";
    }

    static String of(Ndp ndp) {
        return ndp.isSolicitation() ? "neighbor-solicitation" : "neighbor-advertisement";
    }
}
