package org.pimfabric.fabric.topology;

import com.google.auto.value.AutoValue;

/** One direction of a cable between two switches. */
@AutoValue
public abstract class Link implements Comparable<Link> {
    public abstract Port from();

    public abstract Port to();

    public static Link of(Port from, Port to) {
        return new AutoValue_Link(from, to);
    }

    /** Returns a well-mixed hash of the link and a seed, which is the same in every run. */
    public final long fingerprint(long seed) {
        long hash = seed;
        for (long part : new long[] {
            from().device().hashCode(), from().number(), to().device().hashCode(), to().number()
        }) {
            hash = (hash + part) * 0x9e3779b97f4a7c15L;
            hash ^= hash >>> 29;
        }
        return hash;
    }

    @Override
    public final int compareTo(Link other) {
        int byStart = from().compareTo(other.from());
        return byStart != 0 ? byStart : to().compareTo(other.to());
    }

    @Override
    public final String toString() {
        return from() + " -> " + to();
    }
}
