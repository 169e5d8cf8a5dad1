package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** Some sources of some groups, as a filter names them. */
@AutoValue
public abstract class StreamRange {
    /** Empty for every source, which alone covers a request that names none. */
    public abstract List<Prefix> sources();

    /** Empty for every group. */
    public abstract List<Prefix> groups();

    public static StreamRange of(List<Prefix> sources, List<Prefix> groups) {
        return new AutoValue_StreamRange(List.copyOf(sources), List.copyOf(groups));
    }

    /** Returns whether any of the ranges holds (S,G), or (*,G) for a null source. */
    public static boolean anyHolds(List<StreamRange> ranges, @Nullable Address source, Address group) {
        for (StreamRange range : ranges) {
            if (holds(range.sources(), source) && holds(range.groups(), group)) {
                return true;
            }
        }
        return false;
    }

    private static boolean holds(List<Prefix> prefixes, @Nullable Address address) {
        return prefixes.isEmpty() || (address != null && prefixes.stream().anyMatch(each -> each.contains(address)));
    }
}
