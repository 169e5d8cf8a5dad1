package org.pimfabric.simulator.network;

/** Watches the routers from outside. */
public interface Observer {
    /** A router is about to be given a frame. */
    default void receives(Attachment on, Frame frame) {}

    /** A router has learnt that an interface is unplugged, or has crashed. */
    default void wentDown(Attachment attachment) {}

    /** A router is paused, or knows that it cannot reach an interface. Both can hold at once, and each is told. */
    default void stopsListening(Attachment on) {}

    default void listensAgain(Attachment on) {}

    /** A router has handled an event, and its switches hold all that it has asked for. */
    default void settled(Node node) {}
}
