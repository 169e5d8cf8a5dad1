/**
 * Turns the router's forwarding entries into trees over the switches, and the trees into flow rules. Like the router
 * it does no I/O and starts no thread. Start at {@link org.pimfabric.fabric.Planner}.
 */
package org.pimfabric.fabric;
