package org.pimfabric.fabric.bandwidth;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.ShortestPaths;

/** Finds the branch by which a switch joins a booked stream's tree: a shortest path from the root that has room. */
public final class PathsWithRoom {
    /** A way from the tree to some switch. */
    private static final class Way {
        final @Nullable Link last;
        final @Nullable Way before;
        final int length;
        final double fullest;

        Way(@Nullable Link last, @Nullable Way before, int length, double fullest) {
            this.last = last;
            this.before = before;
            this.length = length;
            this.fullest = fullest;
        }

        boolean isBetterThan(@Nullable Way other) {
            return other == null || (length != other.length ? length < other.length : fullest < other.fullest);
        }
    }

    private final ShortestPaths paths;
    private final BandwidthBookings bookings;
    private final long rate;
    private final Map<String, Optional<Way>> best = new HashMap<>();

    public PathsWithRoom(ShortestPaths paths, BandwidthBookings bookings, long rate, Set<String> tree) {
        this.paths = paths;
        this.bookings = bookings;
        this.rate = rate;
        tree.forEach(device -> best.put(device, Optional.of(new Way(null, null, 0, 0))));
    }

    /** Returns the fewest links, nearest the tree first, and of equals those whose fullest is emptiest; or null. */
    public @Nullable List<Link> to(String leaf) {
        Way way = wayTo(leaf);
        if (way == null) {
            return null;
        }
        List<Link> links = new ArrayList<>();
        for (; way != null && way.last != null; way = way.before) {
            links.add(way.last);
        }
        Collections.reverse(links);
        return links;
    }

    private @Nullable Way wayTo(String device) {
        Optional<Way> known = best.get(device);
        if (known != null) {
            return known.orElse(null);
        }
        Way found = null;
        for (Link link : paths.into(device)) {
            Way before = bookings.admits(link.from(), rate) ? wayTo(link.from().device()) : null;
            if (before != null) {
                Way way =
                        new Way(link, before, before.length + 1, Math.max(before.fullest, bookings.share(link.from())));
                found = way.isBetterThan(found) ? way : found;
            }
        }
        best.put(device, Optional.ofNullable(found));
        return found;
    }
}
