/** A model of ONOS's flow, group and meter stores, and of the switches' tables that they keep in step. */
package org.pimfabric.simulator.onos;
