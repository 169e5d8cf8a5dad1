package org.pimfabric.simulator.network;

import org.pimfabric.fabric.abilities.Abilities;

/**
 * What a router's fabric is made of. Times are milliseconds.
 *
 * @param longestWrite how long a rule may take to reach its switch
 * @param puntDelay how long a packet takes from a switch to the controller
 * @param counterPeriod how often counters are read, each time to arrive up to a period late; zero for never
 */
public record Hardware(int switches, int longestWrite, int puntDelay, int counterPeriod, Abilities abilities) {
    public static final Hardware PROMPT = new Hardware(3, 0, 0, 5_000, Abilities.ALL);
}
