package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An immutable set of interfaces, with the (+) and (-) of the RFCs' macros. */
public final class InterfaceSet implements Iterable<Interface> {
    public static final InterfaceSet EMPTY = new InterfaceSet(new Interface[0]);

    /** Ordered by {@link Interface#index}. */
    private final Interface[] members;

    InterfaceSet(Interface... members) {
        this.members = members;
    }

    public boolean isEmpty() {
        return members.length == 0;
    }

    public int size() {
        return members.length;
    }

    public boolean contains(@Nullable Interface candidate) {
        return candidate != null && positionOf(candidate) >= 0;
    }

    /** Answers as {@link Arrays#binarySearch} does. */
    int positionOf(Interface candidate) {
        return Arrays.binarySearch(members, candidate, Interface.BY_INDEX);
    }

    public InterfaceSet with(Interface added) {
        return union(added.alone());
    }

    public InterfaceSet without(@Nullable Interface removed) {
        return contains(removed) ? filter(member -> member != removed) : this;
    }

    public InterfaceSet union(InterfaceSet other) {
        if (isEmpty() || other.isEmpty()) {
            return isEmpty() ? other : this;
        }
        Interface[] merged = new Interface[size() + other.size()];
        int count = 0;
        int next = 0;
        for (Interface member : members) {
            for (; next < other.size() && other.members[next].index() <= member.index(); next++) {
                if (other.members[next] != member) {
                    merged[count++] = other.members[next];
                }
            }
            merged[count++] = member;
        }
        while (next < other.size()) {
            merged[count++] = other.members[next++];
        }
        return count == size() ? this : new InterfaceSet(Arrays.copyOf(merged, count));
    }

    public InterfaceSet minus(InterfaceSet other) {
        return other.isEmpty() ? this : filter(member -> !other.contains(member));
    }

    public InterfaceSet filter(Predicate<Interface> keep) {
        if (isEmpty()) {
            return this;
        }
        Interface[] kept = new Interface[size()];
        int count = 0;
        for (Interface member : members) {
            if (keep.test(member)) {
                kept[count++] = member;
            }
        }
        if (count == size()) {
            return this;
        }
        return count == 0 ? EMPTY : new InterfaceSet(Arrays.copyOf(kept, count));
    }

    public List<String> names() {
        List<String> names = new ArrayList<>(size());
        for (Interface member : members) {
            names.add(member.name());
        }
        return names;
    }

    @Override
    public Iterator<Interface> iterator() {
        return Arrays.asList(members).iterator();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof InterfaceSet && Arrays.equals(members, ((InterfaceSet) other).members);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(members);
    }

    @Override
    public String toString() {
        return names().toString();
    }
}
