package org.pimfabric.simulator.onos;

import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.pimfabric.southbound.Loop;

/**
 * The time and chance under which ONOS and its switches work. Times are milliseconds.
 *
 * @param controller runs what ONOS does, and stands still while the controller is paused
 * @param wire runs something after a delay, whether or not the controller is paused
 * @param fault draws whether a switch refuses something, or an answer goes astray
 * @param longestWrite how long a flow-mod may take to reach its switch
 * @param counterPeriod how often flows are polled, each time for counters that arrive up to a period late; zero if
 *     the polls bring no counters
 */
public record Conditions(
        Loop controller,
        BiConsumer<Long, Runnable> wire,
        Random random,
        BooleanSupplier fault,
        int longestWrite,
        int counterPeriod) {}
