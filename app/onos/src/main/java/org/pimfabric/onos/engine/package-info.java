/** The router, the planner and the switches, on one event loop. */
package org.pimfabric.onos.engine;
