package org.pimfabric.lab;

/** Something that hosts and routers plug into: a plain LAN, or the LAN at an edge of a fabric. */
public interface Wire {
    Lan lan();
}
