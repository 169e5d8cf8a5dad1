/** A network on virtual time: LANs, hosts, and routers that are each a real router and planner on model switches. */
package org.pimfabric.simulator.network;
