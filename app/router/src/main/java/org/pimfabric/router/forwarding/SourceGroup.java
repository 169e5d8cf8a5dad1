package org.pimfabric.router.forwarding;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;

/** One stream: (S,G). Ordered by group, then source. */
@AutoValue
public abstract class SourceGroup implements Comparable<SourceGroup> {
    public abstract Address source();

    public abstract Address group();

    public static SourceGroup of(Address source, Address group) {
        return new AutoValue_SourceGroup(source, group);
    }

    @Override
    public int compareTo(SourceGroup other) {
        int byGroup = group().compareTo(other.group());
        return byGroup != 0 ? byGroup : source().compareTo(other.source());
    }

    @Override
    public final String toString() {
        return "(" + source() + ", " + group() + ")";
    }
}
