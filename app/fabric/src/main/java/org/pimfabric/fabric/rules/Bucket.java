package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.abilities.Rewrite;
import org.pimfabric.packet.Mac;

/** One copy of a packet: how it is rewritten, and where it leaves. */
@AutoValue
public abstract class Bucket {
    /** OpenFlow's name for the port a packet came in by. A switch ignores an output to that port by its number. */
    public static final long IN_PORT = 0xffff_fff8L;

    /** OpenFlow's name for a hybrid switch's own forwarding. */
    public static final long NORMAL = 0xffff_fffaL;

    /** What happens to the VLAN tag. */
    public enum Tag {
        KEEP,
        POP,
        PUSH,
        SET;

        public static Tag between(int fromVlan, int toVlan) {
            if (fromVlan == toVlan) {
                return KEEP;
            }
            return toVlan == Match.UNTAGGED ? POP : fromVlan == Match.UNTAGGED ? PUSH : SET;
        }
    }

    public abstract long port();

    /** Whether the copy's TTL is decremented. At 1 it is dropped. */
    public abstract boolean decrementsTtl();

    /** If not null, the copy gets this source MAC. */
    public abstract @Nullable Mac routedFrom();

    public abstract Tag tag();

    /** The VLAN for {@link Tag#PUSH} and {@link Tag#SET}. */
    public abstract int vlan();

    /** If not null, the copy gets this destination MAC, by which the next switches know it. */
    public abstract @Nullable Mac label();

    /** What the switch does instead, by a fast-failover group, while this bucket's port is down. */
    public abstract @Nullable Bucket backup();

    /** The number of the port, also where {@link #port} is {@link #IN_PORT}. */
    public abstract long watched();

    abstract Builder toBuilder();

    /** A copy that leaves as it came. */
    public static Bucket unchanged(long port) {
        return of(port, null, Match.UNTAGGED, Match.UNTAGGED);
    }

    /**
     * A copy of a packet in one VLAN that leaves in another, or the same; either may be {@link Match#UNTAGGED}. With a
     * MAC it is routed.
     */
    public static Bucket of(long port, @Nullable Mac routedFrom, int fromVlan, int toVlan) {
        return new AutoValue_Bucket.Builder()
                .port(port)
                .watched(port)
                .decrementsTtl(routedFrom != null)
                .routedFrom(routedFrom)
                .tag(Tag.between(fromVlan, toVlan))
                .vlan(fromVlan == toVlan ? Match.UNTAGGED : toVlan)
                .build();
    }

    /** The VLAN in which the copy of a packet leaves. */
    public final int vlanAfter(int before) {
        return tag() == Tag.KEEP ? before : vlan();
    }

    public final boolean makes(Rewrite rewrite) {
        return !isAlikeIn(rewrite, without(rewrite));
    }

    public final boolean isAlikeIn(Rewrite rewrite, Bucket other) {
        switch (rewrite) {
            case TTL:
                return decrementsTtl() == other.decrementsTtl();
            case MAC:
                return Objects.equals(routedFrom(), other.routedFrom());
            default:
                return tag() == other.tag() && vlan() == other.vlan();
        }
    }

    public final Bucket without(Rewrite rewrite) {
        switch (rewrite) {
            case TTL:
                return decrementingTtl(false);
            case MAC:
                return toBuilder().routedFrom(null).build();
            default:
                return toBuilder().tag(Tag.KEEP).vlan(Match.UNTAGGED).build();
        }
    }

    public final Bucket decrementingTtl(boolean decrements) {
        return decrements == decrementsTtl()
                ? this
                : toBuilder().decrementsTtl(decrements).build();
    }

    public final Bucket labelled(Mac mac) {
        return toBuilder().label(mac).build();
    }

    public final Bucket backedUpBy(Bucket other) {
        return toBuilder().backup(other).build();
    }

    /** Returns the bucket that does the same for packets that came in by some port, which may be its own. */
    public final Bucket forPacketsFrom(long inPort) {
        Bucket backup = backup();
        return toBuilder()
                .port(watched() == inPort ? IN_PORT : watched())
                .backup(backup == null ? null : backup.forPacketsFrom(inPort))
                .build();
    }

    @AutoValue.Builder
    abstract static class Builder {
        abstract Builder port(long value);

        abstract Builder decrementsTtl(boolean value);

        abstract Builder routedFrom(@Nullable Mac value);

        abstract Builder tag(Tag value);

        abstract Builder vlan(int value);

        abstract Builder label(@Nullable Mac value);

        abstract Builder backup(@Nullable Bucket value);

        abstract Builder watched(long value);

        abstract Bucket build();
    }
}
