/** OpenFlow 1.3 providers, with the polling periods and the limits of ONOS's own. */
package org.pimfabric.providers.openflow;
