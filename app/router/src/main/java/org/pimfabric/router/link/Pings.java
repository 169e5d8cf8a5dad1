package org.pimfabric.router.link;

import java.util.HashMap;
import java.util.Map;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;

/** Answers ping. The reply goes back the way that the request came, so it needs no route and makes no state. */
final class Pings {
    static final int PER_SECOND_AND_INTERFACE = 100;

    private final Context context;
    private final Egress egress;
    private final Map<Interface, Integer> answered = new HashMap<>();
    private long second;

    Pings(Context context, Egress egress) {
        this.context = context;
        this.egress = egress;
    }

    void answer(Interface on, Mac sender, IpPacket reply) {
        if (context.now() / 1000 != second) {
            second = context.now() / 1000;
            answered.clear();
        }
        if (!reply.destination().isUnicast()) {
            Drop.BAD_SOURCE.count(context, on);
        } else if (answered.merge(on, 1, Integer::sum) > PER_SECOND_AND_INTERFACE) {
            Drop.TOO_MANY_PINGS.count(context, on);
        } else {
            context.counters().received(on, Names.ECHO_REQUEST);
            egress.send(on, sender, Outgoing.own(reply, Names.ECHO_REPLY));
        }
    }
}
