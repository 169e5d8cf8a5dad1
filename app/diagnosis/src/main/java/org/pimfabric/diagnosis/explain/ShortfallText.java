package org.pimfabric.diagnosis.explain;

import org.pimfabric.fabric.tree.Shortfall;

/** Says what a stream goes without, and what can be done. */
public final class ShortfallText {
    private ShortfallText() {}

    public static String of(Shortfall shortfall) {
        return of(shortfall, shortfall.device());
    }

    static String of(Shortfall shortfall, String device) {
        switch (shortfall.cause()) {
            case TTL_UNCHANGED:
                return "the TTL is not decremented, as " + device + " cannot do that (ttl-decrement)" + orBefore();
            case MAC_UNCHANGED:
                return "the source MAC is not the interface's, as " + device + " cannot set it (mac-rewrite)"
                        + orBefore();
            case TAG_UNCHANGED:
                return device + " cannot change the VLAN tag (vlan-rewrite)" + orBefore();
            case NO_WAY_BACK:
                return device + " cannot send a copy back out of the port by which the stream comes in (in-port)";
            case VLAN_TAKEN:
                return device + " is OF-DPA, which routes only one copy into each VLAN, and another interface has it";
            case FLOW_TABLE_FULL:
                return "the flow table of " + device + " is full";
            case GROUP_TABLE_FULL:
                return "the group table of " + device + " is full";
            case CONTROLLER_FULL:
                return "the controller holds as many flows as it may";
        }
        throw new AssertionError(shortfall);
    }

    static String adviceOn(Shortfall shortfall) {
        if (!shortfall.cause().isLackOfRoom()) {
            return "Give the interface a port and a VLAN that this switch can serve, or move it to another switch.";
        }
        return "It starts by itself when another stream leaves. Or "
                + (shortfall.cause() == Shortfall.Cause.CONTROLLER_FULL
                        ? "give the JVM more heap, which \"maxStreamFlows\" in \"dataPlane\" follows by default."
                        : "make room in the switch, and raise \"maxFlows\" or \"maxGroups\" in its profile.");
    }

    private static String orBefore() {
        return " and no switch before it can for this stream";
    }
}
