package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.bandwidth.Booking;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.router.forwarding.SourceGroup;

/** What the operator asks of the trees. */
@AutoValue
public abstract class TreePolicy {
    public static final TreePolicy DEFAULT = of(true, List.of(), Map.of());

    /** Whether the switches hold a backup for each link and switch of a tree. */
    public abstract boolean protectLinks();

    /** The longest match of the group decides, then that of the source. */
    public abstract List<Booking> bookings();

    /** The kilobits a second that may be booked out of a port, in place of its speed. */
    public abstract Map<Port, Long> capacities();

    public static TreePolicy of(boolean protectLinks, List<Booking> bookings, Map<Port, Long> capacities) {
        return new AutoValue_TreePolicy(protectLinks, List.copyOf(bookings), Map.copyOf(capacities));
    }

    /** Returns null for a stream that is not booked. */
    final @Nullable Booking bookingOf(SourceGroup stream) {
        if (bookings().isEmpty()) {
            return null;
        }
        return bookings().stream()
                .filter(booking -> booking.covers(stream))
                .max(Comparator.comparingInt(
                                (Booking booking) -> booking.groups().length())
                        .thenComparingInt(Booking::sourceLength))
                .orElse(null);
    }
}
