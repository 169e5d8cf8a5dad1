package org.pimfabric.simulator;

import java.util.List;
import java.util.Random;

/** Random choices. */
final class Chance {
    private Chance() {}

    static <T> T oneOf(List<T> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Returns each item with even odds. */
    static <T> List<T> someOf(List<T> items, Random random) {
        return items.stream().filter(unused -> random.nextBoolean()).toList();
    }
}
