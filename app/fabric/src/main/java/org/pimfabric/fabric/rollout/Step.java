package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.tree.Hop;

/**
 * The changes that may go to the switches together, on the way from a stream's written hops to its wanted ones. The
 * order of steps is what keeps a packet from being lost, doubled or looped while a tree changes:
 *
 * <ol>
 *   <li>An old root stops, and new hops, which nothing leads to yet, go in.
 *   <li>If more than one hop is still to change, old hops go out, so that no switch is fed by two parents.
 *   <li>The hops that stay are changed. A single change moves the stream in one stroke.
 *   <li>A new root goes in. Until then the stream's packets miss, and the router forwards them.
 *   <li>The remaining old hops go out.
 * </ol>
 *
 * <p>The second of these would interrupt receivers whose path changes, so where the switches can mark packets,
 * {@link Restaging} moves those.
 */
public final class Step {
    private final List<Hop> install;
    private final List<Hop> remove;
    private final boolean needsSettling;

    Step(List<Hop> install, List<Hop> remove, boolean needsSettling) {
        this.install = install;
        this.remove = remove;
        this.needsSettling = needsSettling;
    }

    /** Returns null when there is nothing left to do. */
    public static @Nullable Step next(List<Hop> written, List<Hop> wanted, Predicate<String> canMark) {
        List<Hop> install = new ArrayList<>();
        List<Hop> remove = new ArrayList<>();
        List<Hop> stale = new ArrayList<>();
        List<Hop> changed = new ArrayList<>();
        Hop newRoot = null;
        for (Hop old : written) {
            if (old.placeIn(wanted) == null) {
                (old.ingress() != null ? remove : stale).add(old);
            }
        }
        for (Hop hop : wanted) {
            Hop old = hop.placeIn(written);
            if (hop.equals(old)) {
                continue;
            }
            if (hop.isLiveRoot() && (old == null || !old.isLiveRoot())) {
                newRoot = hop;
            } else if (old == null || hop.buckets().isEmpty()) {
                install.add(hop);
            } else if (hop.isLiveRoot() && old.isStaged()) {
                return Restaging.finish(written, wanted, hop);
            } else {
                changed.add(hop);
            }
        }
        if (newRoot == null
                && !isOneStroke(changed)
                && reroutes(stale, wanted)
                && wanted.stream().allMatch(hop -> canMark.test(hop.in().device()))) {
            return Restaging.begin(written, wanted, wanted.get(0));
        }
        boolean nothingFlows =
                stale.isEmpty() && changed.isEmpty() && written.stream().noneMatch(Hop::isLiveRoot);
        if (newRoot != null && nothingFlows && isDroppedAt(newRoot, written)) {
            // The stream is being dropped at its root, so waiting would only lose more of it.
            install.add(newRoot);
        }
        return install.isEmpty() && remove.isEmpty()
                ? later(stale, changed, newRoot, written, reroutes(stale, wanted))
                : new Step(install, remove, false);
    }

    private static @Nullable Step later(
            List<Hop> stale, List<Hop> changed, @Nullable Hop newRoot, List<Hop> written, boolean reroutes) {
        if (!changed.isEmpty() && (stale.isEmpty() || (newRoot == null && isOneStroke(changed)))) {
            return new Step(changed, List.of(), reroutes);
        }
        if (!stale.isEmpty()) {
            // Packets may still be on the path that the stream has just left.
            boolean inUseUntilNow = changed.isEmpty()
                    && newRoot == null
                    && (reroutes || stale.stream().anyMatch(Hop::isStaged));
            return new Step(List.of(), stale, inUseUntilNow);
        }
        return newRoot == null ? null : new Step(List.of(newRoot), List.of(), !isDroppedAt(newRoot, written));
    }

    /** Returns whether packets are lost until a new root is in. Otherwise the router forwards them meanwhile. */
    private static boolean isDroppedAt(Hop newRoot, List<Hop> written) {
        Hop old = newRoot.placeIn(written);
        return old != null && !old.yields();
    }

    /** A packet meets only one of a switch's hops: the main one, or the one at the end of its detour. */
    private static boolean isOneStroke(List<Hop> changed) {
        return changed.stream()
                .allMatch(hop -> hop.in().device().equals(changed.get(0).in().device()));
    }

    /** Returns whether a switch stays on the tree and is to be fed by another link. */
    private static boolean reroutes(List<Hop> stale, List<Hop> wanted) {
        Set<String> losingTheirLink = new HashSet<>();
        stale.stream()
                .filter(old -> old.mark() == null)
                .forEach(old -> losingTheirLink.add(old.in().device()));
        return !losingTheirLink.isEmpty()
                && wanted.stream()
                        .anyMatch(hop -> hop.mark() == null
                                && hop.ingress() == null
                                && losingTheirLink.contains(hop.in().device()));
    }

    public List<Hop> install() {
        return install;
    }

    public List<Hop> remove() {
        return remove;
    }

    /** Whether earlier steps must be in full effect first, and the packets that met the rules before them gone. */
    public boolean needsSettling() {
        return needsSettling;
    }

    /** Returns the written hops that this step removes or replaces. */
    public List<Hop> displaced(List<Hop> written) {
        List<Hop> result = new ArrayList<>(written);
        result.removeIf(hop -> hop.placeIn(remove) == null && hop.placeIn(install) == null);
        return result;
    }
}
