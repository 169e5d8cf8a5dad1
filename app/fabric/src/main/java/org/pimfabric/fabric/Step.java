package org.pimfabric.fabric;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
 */
final class Step {
    private final List<Hop> install = new ArrayList<>();
    private final List<Hop> remove = new ArrayList<>();
    private boolean opensRoot;

    private Step() {}

    /** Returns null when there is nothing left to do. */
    static @Nullable Step next(List<Hop> written, List<Hop> wanted) {
        Step first = new Step();
        List<Hop> stale = new ArrayList<>();
        List<Hop> changed = new ArrayList<>();
        Hop newRoot = null;
        for (Hop old : written) {
            if (at(wanted, old) == null) {
                (old.ingress() != null ? first.remove : stale).add(old);
            }
        }
        for (Hop hop : wanted) {
            Hop old = at(written, hop);
            if (hop.equals(old)) {
                continue;
            }
            if (hop.isLiveRoot() && (old == null || !old.isLiveRoot())) {
                newRoot = hop;
            } else if (old == null || hop.buckets().isEmpty()) {
                first.install.add(hop);
            } else {
                changed.add(hop);
            }
        }
        boolean nothingFlows =
                stale.isEmpty() && changed.isEmpty() && written.stream().noneMatch(Hop::isLiveRoot);
        if (newRoot != null && nothingFlows && at(written, newRoot) != null) {
            // The stream is being dropped at its root, so waiting would only lose more of it.
            first.install.add(newRoot);
        }
        return first.install.isEmpty() && first.remove.isEmpty() ? later(stale, changed, newRoot, written) : first;
    }

    private static @Nullable Step later(List<Hop> stale, List<Hop> changed, @Nullable Hop newRoot, List<Hop> written) {
        Step step = new Step();
        boolean oneStroke = changed.size() == 1 && newRoot == null;
        if (!stale.isEmpty() && !oneStroke) {
            step.remove.addAll(stale);
        } else if (!changed.isEmpty()) {
            step.install.addAll(changed);
        } else if (newRoot != null) {
            step.install.add(newRoot);
            step.opensRoot = at(written, newRoot) == null;
        } else {
            return null;
        }
        return step;
    }

    private static @Nullable Hop at(List<Hop> hops, Hop place) {
        for (Hop hop : hops) {
            if (hop.standsAt(place)) {
                return hop;
            }
        }
        return null;
    }

    List<Hop> install() {
        return install;
    }

    List<Hop> remove() {
        return remove;
    }

    /** Whether the switches take the stream over from the router here, so that the rest must be in effect first. */
    boolean opensRoot() {
        return opensRoot;
    }

    List<Hop> appliedTo(List<Hop> written) {
        List<Hop> result = new ArrayList<>(written);
        result.removeIf(hop -> at(remove, hop) != null || at(install, hop) != null);
        result.addAll(install);
        return result;
    }
}
