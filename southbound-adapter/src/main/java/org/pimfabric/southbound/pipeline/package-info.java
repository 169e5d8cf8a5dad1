/** How each kind of switch is told the planner's rules. Nothing here talks to ONOS's stores. */
package org.pimfabric.southbound.pipeline;
