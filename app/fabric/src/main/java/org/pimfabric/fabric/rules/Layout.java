package org.pimfabric.fabric.rules;

/** Where the rules stand in a switch. ONOS's own punts have priorities 5 (reactive) to 40000 (control). */
public final class Layout {
    public static final int MAIN_TABLE = 0;

    /** Where packets enter and leave trunks, and where those that have no stream rule are punted or dropped. */
    public static final int SECOND_TABLE = 1;

    /** Forwarded packets that the router must see too. A meter on the stream's own rule would throttle the stream. */
    public static final int COPY_TABLE = 2;

    /** Above the streams, because an IGMPv2 or MLDv1 report looks like a packet of its group. */
    public static final int CONTROL_PRIORITY = 42_000;

    /** A stream's rule on an edge. The first release had it at 41000, and is overruled during an upgrade. */
    public static final int INGRESS_PRIORITY = 41_600;

    /** A labelled packet looks like any other of its stream but for its MAC, so the rules for labels come first. */
    public static final int LABEL_PRIORITY = 41_300;

    /** The rule of an unlabelled stream on a link. */
    public static final int TRANSIT_PRIORITY = 41_000;

    /** A switch with one table has these two, and then {@link #MISS_PRIORITY} drops, in place of the second table. */
    public static final int LINK_SCOPE_PRIORITY = 39_600;

    public static final int MISS_PUNT_PRIORITY = 39_300;

    /** Above anything that might flood multicast, and below other apps' control punts. */
    public static final int MISS_PRIORITY = 39_000;

    /** In the second table: the entrances of trunks, and the streams' rules where they leave them. */
    public static final int TRUNK_PRIORITY = 65_000;

    public static final int LAST_PRIORITY = 1;

    /** The metadata with which a packet that no stream rule forwards comes to the second table. */
    public static final long MISSED = 0;

    /** The metadata of a packet that leaves its trunk. Any other value names the trunk that it is to enter. */
    public static final long DELIVERED = 1;

    private Layout() {}
}
