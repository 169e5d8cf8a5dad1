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

    /** Returns the other direction of the same cable. */
    public final Link reversed() {
        return of(to(), from());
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
