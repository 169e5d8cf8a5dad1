/**
 * A second, naive reading of the RFCs' forwarding rules, which shares no code with the router and uses none of its
 * olists. The switches' rules must agree with it after every step.
 */
package org.pimfabric.simulator.oracle;
