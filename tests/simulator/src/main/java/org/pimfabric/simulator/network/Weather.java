package org.pimfabric.simulator.network;

import java.util.Random;

/**
 * What the LANs do to frames, and the switches to rules.
 *
 * @param loss the chance that a station misses a frame
 * @param jitter the longest extra delay in milliseconds; frames overtake each other within it
 * @param switchFaults the chance that a switch refuses a rule or a group, and that an answer is late or lost
 */
public record Weather(double loss, int jitter, double switchFaults) {
    public static final Weather CALM = new Weather(0, 0, 0);

    boolean loses(Random random) {
        return loss > 0 && random.nextDouble() < loss;
    }

    boolean upsetsASwitch(Random random) {
        return switchFaults > 0 && random.nextDouble() < switchFaults;
    }

    long extraDelay(Random random) {
        return jitter == 0 ? 0 : random.nextInt(jitter + 1);
    }
}
