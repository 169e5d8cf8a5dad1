package org.pimfabric.simulator.network;

/**
 * A time in which some switches of a fabric have no control connection.
 *
 * @param switches how many of them, chosen at random
 * @param damage what has happened to each when it returns
 */
public record Outage(int switches, long millis, Damage damage) {
    public enum Damage {
        NONE,
        EMPTIED,
        WRONG_BUCKETS
    }
}
