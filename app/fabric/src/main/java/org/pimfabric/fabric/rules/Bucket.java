package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Mac;

/** One copy of a packet: how it is rewritten, and where it leaves. */
@AutoValue
public abstract class Bucket {
    /** OpenFlow's name for the port a packet came in by. A switch ignores an output to that port by its number. */
    public static final long IN_PORT = 0xffff_fff8L;

    /** What happens to the VLAN tag. */
    public enum Tag {
        KEEP,
        POP,
        PUSH,
        SET
    }

    public abstract long port();

    /** If not null the copy is routed: its TTL is decremented (at 1 it is dropped) and this is its source MAC. */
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

    /** A copy that leaves as it came. */
    public static Bucket unchanged(long port) {
        return of(port, null, Match.UNTAGGED, Match.UNTAGGED);
    }

    /** A copy of a packet in one VLAN that leaves in another, or the same; either may be {@link Match#UNTAGGED}. */
    public static Bucket of(long port, @Nullable Mac routedFrom, int fromVlan, int toVlan) {
        if (fromVlan == toVlan) {
            return new AutoValue_Bucket(port, routedFrom, Tag.KEEP, Match.UNTAGGED, null, null, port);
        }
        Tag change = fromVlan == Match.UNTAGGED ? Tag.PUSH : Tag.SET;
        return new AutoValue_Bucket(
                port, routedFrom, toVlan == Match.UNTAGGED ? Tag.POP : change, toVlan, null, null, port);
    }

    public final Bucket labelled(Mac mac) {
        return new AutoValue_Bucket(port(), routedFrom(), tag(), vlan(), mac, backup(), watched());
    }

    public final Bucket backedUpBy(Bucket other) {
        return new AutoValue_Bucket(port(), routedFrom(), tag(), vlan(), label(), other, watched());
    }

    /** Returns the bucket that does the same for packets that came in by some port, which may be its own. */
    public final Bucket forPacketsFrom(long inPort) {
        Bucket backup = backup();
        return new AutoValue_Bucket(
                watched() == inPort ? IN_PORT : watched(),
                routedFrom(),
                tag(),
                vlan(),
                label(),
                backup == null ? null : backup.forPacketsFrom(inPort),
                watched());
    }
}
