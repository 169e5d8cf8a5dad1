/** The ONOS app: the component that ONOS starts, the event loop, and the network configuration. */
package org.pimfabric.onos;
