/** Builds a random network from a seed, knocks it about, and holds it to what multicast routing promises. */
package org.pimfabric.simulator;
