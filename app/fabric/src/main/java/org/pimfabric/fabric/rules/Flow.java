package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Mac;

/** A flow rule. One with no bucket, no next table and no punt drops what it matches. */
@AutoValue
public abstract class Flow {
    /** Priorities are at least this far apart, which leaves {@link Switches} room to swap one flow for another. */
    public static final int PRIORITY_SPACING = 256;

    /** A place in a switch, which holds one flow at a time. */
    @AutoValue
    public abstract static class Key {
        public abstract String device();

        public abstract int table();

        public abstract int priority();

        public abstract Match match();

        public static Key of(String device, int table, int priority, Match match) {
            return new AutoValue_Flow_Key(device, table, priority, match);
        }
    }

    public abstract Key key();

    /** The copies that leave the switch. */
    public abstract List<Bucket> buckets();

    /** Where the packet, as it came, is looked up next. */
    public abstract @Nullable Integer nextTable();

    /** If not null, the metadata that it has there. */
    public abstract @Nullable Long metadata();

    /** If not null, the packet goes to the controller: through this meter, unless that would throttle the buckets. */
    public abstract @Nullable Meter punt();

    /** For a stream's flow on an edge port, the interface whose traffic its counters measure. */
    public abstract @Nullable String countedOn();

    /** If not null, the packet gets this destination MAC back before anything else is done to it. */
    public abstract @Nullable Mac restoredMac();

    public abstract @Nullable Policer policer();

    /** Whether a packet that the flow sends to no port still goes wherever other apps' tables have sent it. */
    public abstract boolean shared();

    abstract Builder toBuilder();

    private static Builder at(Key key) {
        return new AutoValue_Flow.Builder().key(key).buckets(List.of()).shared(false);
    }

    public static Flow forwarding(Key key, List<Bucket> buckets) {
        return at(key).buckets(List.copyOf(buckets)).build();
    }

    public static Flow punting(Key key, Meter meter) {
        return at(key).punt(meter).build();
    }

    public static Flow dropping(Key key) {
        return at(key).build();
    }

    /** Leaves packets to other apps' tables, and punts them too if there is a meter. */
    public static Flow sharing(Key key, @Nullable Meter punt) {
        return at(key).punt(punt).shared(true).build();
    }

    public final Flow thenToSecondTable(long value) {
        return toBuilder().nextTable(Layout.SECOND_TABLE).metadata(value).build();
    }

    public final Flow thenToCopyTable() {
        return toBuilder().nextTable(Layout.COPY_TABLE).build();
    }

    public final Flow counting(@Nullable String interfaceName) {
        return toBuilder().countedOn(interfaceName).build();
    }

    public final Flow restoring(Mac destination) {
        return toBuilder().restoredMac(destination).build();
    }

    public final Flow policedBy(Policer limit) {
        return toBuilder().policer(limit).build();
    }

    /** Returns a flow that punts by itself, where this one leaves that to the next table. */
    public final Flow puntingItself(Meter meter) {
        return toBuilder().nextTable(null).metadata(null).punt(meter).build();
    }

    /**
     * The group that makes the copies, or null where the flow's own actions do: groups are scarce and slow to write. A
     * lone bucket still needs one if it has a backup, or if its rewrites would otherwise reach the next table.
     */
    public final @Nullable Group group() {
        boolean needed = buckets().size() > 1
                || (buckets().size() == 1
                        && (nextTable() != null || buckets().get(0).backup() != null));
        return needed ? Group.of(key().device(), buckets()) : null;
    }

    @AutoValue.Builder
    abstract static class Builder {
        abstract Builder key(Key value);

        abstract Builder buckets(List<Bucket> value);

        abstract Builder nextTable(@Nullable Integer value);

        abstract Builder metadata(@Nullable Long value);

        abstract Builder punt(@Nullable Meter value);

        abstract Builder countedOn(@Nullable String value);

        abstract Builder restoredMac(@Nullable Mac value);

        abstract Builder policer(@Nullable Policer value);

        abstract Builder shared(boolean value);

        abstract Flow build();
    }
}
