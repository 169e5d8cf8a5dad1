package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.pimfabric.fabric.tree.Hop;

/**
 * Moves a running stream to other links when that takes changes in several switches, which cannot be made at one
 * instant. Only the root ever changes under traffic, so each packet takes one whole tree or the other:
 *
 * <ol>
 *   <li>The new tree goes in a second time, for packets that bear a mark.
 *   <li>The root marks its packets.
 *   <li>The unmarked hops, which now carry nothing, become the new tree.
 *   <li>The root stops marking, and {@link Step} removes the marked hops.
 * </ol>
 */
public final class Restaging {
    private Restaging() {}

    /** Returns step 1 or 2. */
    static Step begin(List<Hop> written, List<Hop> wanted, Hop root) {
        List<Hop> staged = wanted.stream()
                .filter(hop -> hop.ingress() == null && hop.mark() == null)
                .map(Hop::staged)
                .collect(Collectors.toList());
        return fillIn(written, staged, Hop::isStaged, root.staged());
    }

    /** Returns step 3 or 4. */
    static Step finish(List<Hop> written, List<Hop> wanted, Hop root) {
        List<Hop> inner = wanted.stream().filter(hop -> hop.ingress() == null).collect(Collectors.toList());
        return fillIn(written, inner, hop -> !hop.isStaged(), root);
    }

    /** Makes the idle hops what they should be, and then leads the stream to them. */
    private static Step fillIn(List<Hop> written, List<Hop> inner, Predicate<Hop> idle, Hop root) {
        List<Hop> install = new ArrayList<>(inner);
        install.removeIf(written::contains);
        List<Hop> remove = new ArrayList<>(written);
        remove.removeIf(hop -> hop.ingress() != null || !idle.test(hop) || hop.placeIn(inner) != null);
        boolean ready = install.isEmpty() && remove.isEmpty();
        return new Step(ready ? List.of(root) : install, remove, true);
    }
}
