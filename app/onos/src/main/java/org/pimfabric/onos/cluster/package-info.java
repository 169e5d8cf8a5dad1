/** Which node runs the router, and what it leaves for its successor. */
package org.pimfabric.onos.cluster;
