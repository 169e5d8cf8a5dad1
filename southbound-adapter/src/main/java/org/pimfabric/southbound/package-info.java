/**
 * Connects the planner and the router to ONOS: packets in and out, the topology, and a reconciler that makes the
 * switches hold the planned rules. Start at {@link org.pimfabric.southbound.Southbound}. Unless a comment says
 * otherwise, everything here belongs to the event loop, and whatever may block is offloaded from it.
 */
package org.pimfabric.southbound;
