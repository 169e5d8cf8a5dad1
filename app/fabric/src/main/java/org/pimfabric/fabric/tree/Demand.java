package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import org.pimfabric.fabric.bandwidth.Booking;
import org.pimfabric.fabric.topology.Fingerprint;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** All that decides a stream's tree. Streams with equal demands can share one. */
@AutoValue
abstract class Demand {
    /** Streams without a booking are spread over this many lanes, which 2, 3, 4, 6, 8 or 12 equal paths share evenly. */
    static final int LANES = 24;

    abstract ForwardingEntry entry();

    /** The kilobits a second to book, or zero. */
    abstract long rate();

    abstract boolean protect();

    /** It follows from the stream's addresses alone, so no stream's coming or going moves another. */
    abstract int lane();

    static Demand of(SourceGroup stream, ForwardingEntry entry, TreePolicy policy) {
        Booking booking = policy.bookingOf(stream);
        return booking == null
                ? new AutoValue_Demand(entry, 0, policy.protectLinks(), laneOf(stream))
                : new AutoValue_Demand(
                        entry, booking.kilobitsPerSecond(), policy.protectLinks() && booking.booksBackup(), 0);
    }

    private static int laneOf(SourceGroup stream) {
        return Math.floorMod(
                Fingerprint.add(stream.source().hashCode(), stream.group().hashCode()), LANES);
    }
}
