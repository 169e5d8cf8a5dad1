package org.pimfabric.fabric.rules;

/** Where the rules stand in a switch. ONOS's own punts have priorities 5 (reactive) to 40000 (control). */
public final class Layout {
    public static final int MAIN_TABLE = 0;

    /** Routable multicast that has no stream rule: punted if it came by an edge, dropped if not. */
    public static final int MISS_TABLE = 1;

    /** Forwarded packets that the router must see too. A meter on the stream's own rule would throttle the stream. */
    public static final int COPY_TABLE = 2;

    /** Above the streams, because an IGMPv2 or MLDv1 report looks like a packet of its group. */
    public static final int CONTROL_PRIORITY = 42_000;

    /** A marked packet looks like any other of its stream but for its MAC, so the rules for marks come first. */
    public static final int MARKED_STREAM_PRIORITY = 41_600;

    public static final int DETOUR_PRIORITY = 41_300;
    public static final int STREAM_PRIORITY = 41_000;

    /** A switch with one table has these two, and then {@link #MISS_PRIORITY} drops, in place of the miss table. */
    public static final int LINK_SCOPE_PRIORITY = 39_600;

    public static final int MISS_PUNT_PRIORITY = 39_300;

    /** Above anything that might flood multicast, and below other apps' control punts. */
    public static final int MISS_PRIORITY = 39_000;

    public static final int LAST_PRIORITY = 1;

    private Layout() {}
}
