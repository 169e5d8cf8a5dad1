package org.pimfabric.fabric.rollout;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.tree.Hop;

/**
 * The changes that may go to the switches together, on the way from a stream's written hops to its wanted ones. The
 * order of steps is what keeps a packet from being doubled or looped while a tree changes:
 *
 * <ol>
 *   <li>An old root stops, and new hops, which nothing leads to yet, go in. Hops at the end of a trunk lead to
 *       no other switch, so they change at once too.
 *   <li>If more than one switch is still to change, old hops go out, so that no switch is fed by two parents.
 *   <li>The hops that stay are changed. A change in one switch moves the stream in one stroke.
 *   <li>A new root goes in. Until then the stream's packets miss, and the router forwards them.
 *   <li>The remaining old hops go out.
 * </ol>
 *
 * <p>A labelled stream always moves in one stroke, at its root. The second step can interrupt one that is not labelled.
 */
final class Step {
    enum Kind {
        /** It needs nothing of the steps before it but their answers. */
        IMMEDIATE,
        /** It takes the stream over from the router, so the steps before it must be in full effect. */
        OPENING,
        /** It turns a running stream to other hops, or clears up after that. The steps before it must have succeeded. */
        REROUTING
    }

    final List<Hop> install;
    final List<Hop> remove;
    final Kind kind;

    private Step(List<Hop> install, List<Hop> remove, Kind kind) {
        this.install = install;
        this.remove = remove;
        this.kind = kind;
    }

    /** Returns null when there is nothing left to do. */
    static @Nullable Step next(List<Hop> written, List<Hop> wanted) {
        List<Hop> install = new ArrayList<>();
        List<Hop> remove = new ArrayList<>();
        List<Hop> stale = new ArrayList<>();
        List<Hop> changed = new ArrayList<>();
        Hop newRoot = null;
        // While the stream is on a trunk, nothing leads to the hops for its unlabelled packets.
        boolean onTrunk = written.stream().anyMatch(hop -> hop.entrance() != null);
        for (Hop old : written) {
            if (old.placeIn(wanted) == null) {
                (old.ingress() != null || (old.comesOffTrunk() && !reroutes(List.of(old), wanted)) ? remove : stale)
                        .add(old);
            }
        }
        for (Hop hop : wanted) {
            Hop old = hop.placeIn(written);
            if (hop.equals(old)) {
                continue;
            }
            if (hop.isLiveRoot() && (old == null || !old.isLiveRoot())) {
                newRoot = hop;
            } else {
                boolean isIdle = onTrunk && hop.ingress() == null;
                (old == null || isIdle || !hop.forwards() || hop.comesOffTrunk() ? install : changed).add(hop);
            }
        }
        boolean nothingFlows =
                stale.isEmpty() && changed.isEmpty() && written.stream().noneMatch(Hop::isLiveRoot);
        if (newRoot != null && nothingFlows && isDroppedAt(newRoot, written)) {
            // The stream is being dropped at its root, so waiting would only lose more of it.
            install.add(newRoot);
        }
        if (!install.isEmpty() || !remove.isEmpty()) {
            return new Step(install, remove, Kind.IMMEDIATE);
        }
        Kind kind = newRoot == null && reroutes(stale, wanted) ? Kind.REROUTING : Kind.IMMEDIATE;
        if (!changed.isEmpty() && (stale.isEmpty() || (newRoot == null && isOneStroke(changed)))) {
            return new Step(changed, List.of(), kind);
        }
        if (!stale.isEmpty()) {
            return new Step(List.of(), stale, kind);
        }
        return newRoot == null
                ? null
                : new Step(List.of(newRoot), List.of(), isDroppedAt(newRoot, written) ? Kind.IMMEDIATE : Kind.OPENING);
    }

    /** Returns whether packets are lost until a new root is in. Otherwise the router forwards them meanwhile. */
    private static boolean isDroppedAt(Hop newRoot, List<Hop> written) {
        Hop old = newRoot.placeIn(written);
        return old != null && !old.yields();
    }

    private static boolean isOneStroke(List<Hop> changed) {
        return changed.stream()
                .allMatch(hop -> hop.device().equals(changed.get(0).device()));
    }

    /** Returns whether a switch stays on the tree and is to be fed in another way. */
    private static boolean reroutes(List<Hop> stale, List<Hop> wanted) {
        return !stale.isEmpty()
                && wanted.stream()
                        .anyMatch(hop -> hop.ingress() == null
                                && stale.stream().anyMatch(old -> old.device().equals(hop.device())));
    }

    /** Returns the root that this step writes, if it sends the stream anywhere. */
    @Nullable
    Hop liveRoot() {
        for (Hop hop : install) {
            if (hop.isLiveRoot()) {
                return hop;
            }
        }
        return null;
    }

    /** Returns whether this step removes or replaces a written hop. */
    boolean displaces(Hop written) {
        return written.placeIn(remove) != null || written.placeIn(install) != null;
    }
}
