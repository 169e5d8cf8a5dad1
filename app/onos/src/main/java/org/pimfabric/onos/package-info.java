/**
 * The ONOS app. Every node runs a {@code Node}, which reads the configuration and hears its own switches. The node that
 * ONOS elects also runs a {@code LeaderPeriod}: the router and the planner on their event loop.
 */
package org.pimfabric.onos;
