/** A network on virtual time: LANs, hosts, and routers that are each the product on model switches. */
package org.pimfabric.simulator.network;
