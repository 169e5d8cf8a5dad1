package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.pimfabric.fabric.protection.Detour;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.tree.Hop;

/**
 * Keeps each detour in the switches for as long as a written hop uses it. It must outlast its link's place in the
 * topology, since it carries the streams until they have moved.
 */
public final class Tunnels {
    private final Switches switches;
    private final Map<Detour, Integer> uses = new HashMap<>();

    /** The detours that are on their way, and who waits for each. */
    private final Map<Detour, List<Runnable>> waiting = new HashMap<>();

    public Tunnels(Switches switches) {
        this.switches = switches;
    }

    /** Takes hops that are being written, and runs {@code ready} once their detours are in the switches. */
    public void acquire(List<Hop> hops, Runnable ready) {
        Set<Detour> awaited = new HashSet<>();
        List<Detour> unwritten = new ArrayList<>();
        for (Hop hop : hops) {
            for (Detour detour : hop.detours()) {
                if (uses.merge(detour, 1, Integer::sum) == 1) {
                    unwritten.add(detour);
                    waiting.put(detour, new ArrayList<>());
                }
                List<Runnable> waiters = waiting.get(detour);
                if (waiters != null && awaited.add(detour)) {
                    waiters.add(() -> {
                        if (awaited.remove(detour) && awaited.isEmpty()) {
                            ready.run();
                        }
                    });
                }
            }
        }
        if (awaited.isEmpty()) {
            ready.run();
        }
        for (Detour detour : unwritten) {
            switches.write(detour.flows(), List.of(), () -> confirmed(detour));
        }
    }

    private void confirmed(Detour detour) {
        Objects.requireNonNull(waiting.remove(detour)).forEach(Runnable::run);
    }

    /** Takes hops that have left the switches. */
    public void release(List<Hop> hops) {
        List<Flow.Key> unused = new ArrayList<>();
        for (Hop hop : hops) {
            for (Detour detour : hop.detours()) {
                if (uses.computeIfPresent(detour, (same, count) -> count == 1 ? null : count - 1) == null) {
                    detour.flows().forEach(flow -> unused.add(flow.key()));
                }
            }
        }
        if (!unused.isEmpty()) {
            switches.write(List.of(), unused, () -> {});
        }
    }
}
