/** Makes each switch hold the flows that the planner wants, with their groups and meters. */
package org.pimfabric.southbound.reconcile;
