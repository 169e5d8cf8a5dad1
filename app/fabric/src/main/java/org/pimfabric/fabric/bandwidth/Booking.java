package org.pimfabric.fabric.bandwidth;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.SourceGroup;

/** The bit rate that each stream of a range takes up on the ports that it leaves by. */
@AutoValue
public abstract class Booking {
    public abstract Prefix groups();

    /** Null for every source. */
    public abstract @Nullable Prefix sources();

    /** At least 1. */
    public abstract long kilobitsPerSecond();

    /** Whether the rate is booked on backup paths too. Without that a booked stream has none. */
    public abstract boolean booksBackup();

    public static Booking of(Prefix groups, @Nullable Prefix sources, long kilobitsPerSecond, boolean booksBackup) {
        return new AutoValue_Booking(groups, sources, kilobitsPerSecond, booksBackup);
    }

    public final boolean covers(SourceGroup stream) {
        Prefix sources = sources();
        return groups().contains(stream.group()) && (sources == null || sources.contains(stream.source()));
    }

    public final int sourceLength() {
        Prefix sources = sources();
        return sources == null ? -1 : sources.length();
    }
}
