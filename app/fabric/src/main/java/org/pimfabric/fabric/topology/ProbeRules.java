package org.pimfabric.fabric.topology;

import java.util.List;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.packet.Mac;

/** The rules on a link's port by which the controller learns whether the link carries packets. */
public final class ProbeRules {
    /** IEEE's first EtherType for local use. */
    public static final int ETHER_TYPE = 0x88b5;

    /** A probe to this address goes to the controller. */
    public static final Mac TO_CONTROLLER = Mac.parse("0a:00:00:00:00:02");

    /** A probe to this address is sent back, which shows that a switch forwards although it is unreachable. */
    public static final Mac TO_SENDER = Mac.parse("0a:00:00:00:00:03");

    private ProbeRules() {}

    public static Flow punt(Port port) {
        return Flow.punting(key(port, TO_CONTROLLER), Meter.of(Budget.PROBE, 0));
    }

    public static Flow echo(Port port) {
        Bucket back = Bucket.unchanged(port.number()).labelled(TO_CONTROLLER).forPacketsFrom(port.number());
        return Flow.forwarding(key(port, TO_SENDER), List.of(back));
    }

    private static Flow.Key key(Port port, Mac destination) {
        Match match = Match.builder()
                .inPort(port.number())
                .vlan(Match.UNTAGGED)
                .destinationMac(destination)
                .etherType(ETHER_TYPE)
                .build();
        return Flow.Key.of(port.device(), Layout.MAIN_TABLE, Layout.CONTROL_PRIORITY, match);
    }
}
