package org.pimfabric.fabric.rules;

/** The kinds of packet that a switch sends to the controller. Each has a meter, so that none can starve another. */
public enum Budget {
    /** PIM on the link, IGMP, MLD, ARP and NDP. */
    CONTROL,
    /** Unicast PIM, which is mostly Registers full of data, and ICMP errors about it. */
    UNICAST,
    /** Data that no switch has forwarded. */
    MISS,
    /** Data that the switches have forwarded as well. */
    COPY,
    /** Echo requests to the router's addresses. One meter serves the whole switch. */
    PING,
    /** The app's own link probes. They come only from other switches, and are not metered. */
    PROBE
}
