package org.pimfabric.diagnosis;

import com.google.auto.value.AutoValue;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** A row's place in a list that is sorted by group and source. It stays good while other rows come and go. */
@AutoValue
abstract class Cursor {
    abstract Address group();

    abstract @Nullable Address source();

    /** Counts from zero among the rows that have the same group and source. */
    abstract long index();

    static Cursor at(Address group, @Nullable Address source) {
        return new AutoValue_Cursor(group, source, 0);
    }

    /** Reads what {@link #toString} wrote. */
    static Cursor parse(String text) {
        String[] parts = text.split("_", -1);
        if (parts.length != 3 || !Address.parse(parts[0]).isMulticast()) {
            throw new IllegalArgumentException(text);
        }
        Address source = parts[1].isEmpty() ? null : Address.parse(parts[1]);
        return new AutoValue_Cursor(Address.parse(parts[0]), source, Query.count(parts[2]));
    }

    final boolean hasKeyOf(@Nullable Cursor other) {
        return other != null && group().equals(other.group()) && Objects.equals(source(), other.source());
    }

    final Cursor following() {
        return new AutoValue_Cursor(group(), source(), index() + 1);
    }

    /** The address just below one, since the router reads after a place and not from it. */
    static Address before(Address address) {
        byte[] bytes = address.toBytes();
        for (int i = bytes.length - 1; i >= 0 && !address.isUnspecified(); i--) {
            if (bytes[i]-- != 0) {
                break;
            }
        }
        return Address.of(bytes);
    }

    @Override
    public final String toString() {
        return group() + "_" + Objects.toString(source(), "") + "_" + index();
    }
}
