package org.pimfabric.router.forwarding;

/** What a switch did with a data packet that it sent to the router. This is what keeps delivery exactly-once. */
public enum Punt {
    /** Nothing: the router forwards it, if anyone does. Control messages count as missed. */
    MISSED,
    /** It forwarded the packet by the stream's entry, so the router must not. */
    COPIED
}
