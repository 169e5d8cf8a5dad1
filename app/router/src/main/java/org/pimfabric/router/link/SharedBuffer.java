package org.pimfabric.router.link;

import java.util.HashMap;
import java.util.Map;

/**
 * Room that the interfaces share, for what must not be pushed out once it is in. Each may hold no more than is still
 * free, so one that floods takes half, and leaves the rest.
 */
final class SharedBuffer {
    private final Map<String, Integer> held = new HashMap<>();
    private int free;

    SharedBuffer(int capacity) {
        free = capacity;
    }

    /** Returns false, and takes nothing, if that would be more than the user's share. */
    boolean take(String user, int amount) {
        if (held.getOrDefault(user, 0) + amount > free - amount) {
            return false;
        }
        held.merge(user, amount, Integer::sum);
        free -= amount;
        return true;
    }

    void giveBack(String user, int amount) {
        held.merge(user, -amount, Integer::sum);
        free += amount;
    }
}
