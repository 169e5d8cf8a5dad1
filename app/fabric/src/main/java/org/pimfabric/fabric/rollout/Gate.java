package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happens once, and those who wait for it. */
final class Gate {
    private @Nullable List<Runnable> waiting = new ArrayList<>(1);

    boolean isOpen() {
        return waiting == null;
    }

    void await(Runnable then) {
        if (waiting == null) {
            then.run();
        } else {
            waiting.add(then);
        }
    }

    void open() {
        List<Runnable> woken = waiting;
        waiting = null;
        if (woken != null) {
            woken.forEach(Runnable::run);
        }
    }
}
