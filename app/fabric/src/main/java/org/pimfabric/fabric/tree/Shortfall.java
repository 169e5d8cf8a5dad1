package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;

/** Where a switch, or the controller, keeps an outgoing interface from getting a stream as a router would send it. */
@AutoValue
public abstract class Shortfall {
    public enum Cause {
        TTL_UNCHANGED(true),
        MAC_UNCHANGED(true),
        TAG_UNCHANGED(false),

        /** The interface is on the port by which the stream comes in. */
        NO_WAY_BACK(false),

        /** OF-DPA routes only one copy of a packet into each VLAN. */
        VLAN_TAKEN(false),
        FLOW_TABLE_FULL(false),
        GROUP_TABLE_FULL(false),
        CONTROLLER_FULL(false);

        /** Whether the interface gets the packets all the same. */
        public final boolean delivers;

        Cause(boolean delivers) {
            this.delivers = delivers;
        }

        public boolean isLackOfRoom() {
            return this == FLOW_TABLE_FULL || this == GROUP_TABLE_FULL || this == CONTROLLER_FULL;
        }
    }

    public abstract String interfaceName();

    public abstract String device();

    public abstract Cause cause();

    static Shortfall of(String interfaceName, String device, Cause cause) {
        return new AutoValue_Shortfall(interfaceName, device, cause);
    }
}
