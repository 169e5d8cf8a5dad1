/** Finds out what a switch can do, by trial rules. It knows OpenFlow's messages, and nothing of ONOS. */
package org.pimfabric.southbound.trial;
