package org.pimfabric.simulator.network;

/** Watches the routers from outside. */
public interface Observer {
    /** A router is about to be given a frame. */
    default void receives(Attachment on, Frame frame) {}

    /** An interface has been unplugged, or its router has crashed. */
    default void wentDown(Attachment attachment) {}

    /** A router has handled an event, and its switches hold all that it has asked for. */
    default void settled(Node node) {}
}
