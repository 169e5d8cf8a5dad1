package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.protection.Detour;
import org.pimfabric.fabric.rollout.Restaging;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Policer;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.SourceGroup;

/** What a switch does with a stream that comes in by one port. It names no stream, so that many can share it. */
@AutoValue
public abstract class Hop {
    private static final Mac STAGING_MARK = Mac.parse("0a:00:00:00:00:01");

    public abstract Port in();

    /** The tag that the stream carries here. It keeps that of its incoming interface until it leaves the fabric. */
    abstract int vlan();

    /** The interface at {@link #in}, or null if the stream comes from another switch. */
    public abstract @Nullable String ingress();

    /** The links by which the stream goes on to other switches. */
    public abstract List<Link> links();

    /** The interfaces on this switch by which it leaves the fabric. */
    public abstract List<String> exits();

    /** Whether the router gets a copy. */
    public abstract boolean copies();

    public abstract List<Bucket> buckets();

    /** The destination MAC that packets bear here in place of their group's: a detour's, or that of a staged tree. */
    public abstract @Nullable Mac mark();

    /** The detours that its buckets fall back on, and the one that it ends. */
    public abstract List<Detour> detours();

    /** The kilobits a second that the stream may bring in here, or zero for any rate. */
    abstract long policedTo();

    /** Whether the copy is of a stream with no way out, so that the router must forward it if it has found one. */
    public abstract boolean yields();

    abstract Builder toBuilder();

    static Builder builder(Port in, int vlan) {
        return new AutoValue_Hop.Builder()
                .in(in)
                .vlan(vlan)
                .links(List.of())
                .exits(List.of())
                .copies(false)
                .yields(false)
                .buckets(List.of())
                .detours(List.of())
                .policedTo(0);
    }

    static Hop dropping(Edge edge) {
        return builder(edge.port(), edge.vlan()).ingress(edge.name()).build();
    }

    /** Returns the hop that does the same on the marked tree of {@link Restaging}. The links' buckets come first. */
    public final Hop staged() {
        List<Bucket> marking = new ArrayList<>(buckets());
        for (int i = 0; i < links().size(); i++) {
            marking.set(i, Bucket.unchanged(links().get(i).from().number()).marking(STAGING_MARK));
        }
        return toBuilder()
                .mark(ingress() == null ? STAGING_MARK : null)
                .buckets(List.copyOf(marking))
                .detours(List.of())
                .build();
    }

    public final boolean isStaged() {
        return STAGING_MARK.equals(
                ingress() == null || links().isEmpty()
                        ? mark()
                        : buckets().get(0).mark());
    }

    /** Whether this is where a stream that goes somewhere enters the fabric. */
    public final boolean isLiveRoot() {
        return ingress() != null && !buckets().isEmpty();
    }

    /** Returns the hop that takes the same place in a switch, so that one would replace the other. */
    public final @Nullable Hop placeIn(List<Hop> hops) {
        int place = placeHash();
        for (Hop other : hops) {
            if (place == other.placeHash()
                    && vlan() == other.vlan()
                    && in().equals(other.in())
                    && Objects.equals(mark(), other.mark())) {
                return other;
            }
        }
        return null;
    }

    /** Each step of a tree's change compares every hop with every other. */
    @Memoized
    int placeHash() {
        return in().hashCode() + 31 * Objects.hashCode(mark());
    }

    /** Matching the port is the RPF check. */
    public final Flow.Key keyFor(SourceGroup stream) {
        Match.Builder match = Match.builder()
                .inPort(in().number())
                .vlan(vlan())
                .etherType(Match.etherTypeOf(stream.group().family()))
                .source(stream.source())
                .destination(Prefix.host(stream.group()));
        Mac mark = mark();
        if (mark != null) {
            match.destinationMac(mark);
        }
        int priority = mark == null ? Layout.STREAM_PRIORITY : Layout.MARKED_STREAM_PRIORITY;
        return Flow.Key.of(in().device(), Layout.MAIN_TABLE, priority, match.build());
    }

    public final Flow flowFor(SourceGroup stream) {
        int puntTable = yields() ? Layout.MISS_TABLE : Layout.COPY_TABLE;
        Flow flow = Flow.forwarding(keyFor(stream), buckets(), copies() ? puntTable : null, ingress());
        if (mark() != null) {
            return flow.restoring(Mac.forGroup(stream.group()));
        }
        return policedTo() == 0 ? flow : flow.policedBy(Policer.of(stream, policedTo()));
    }

    @AutoValue.Builder
    abstract static class Builder {
        abstract Builder in(Port value);

        abstract Builder vlan(int value);

        abstract Builder ingress(@Nullable String value);

        abstract Builder links(List<Link> value);

        abstract Builder exits(List<String> value);

        abstract Builder copies(boolean value);

        public abstract Builder yields(boolean value);

        public abstract Builder buckets(List<Bucket> value);

        public abstract Builder mark(@Nullable Mac value);

        public abstract Builder detours(List<Detour> value);

        abstract Builder policedTo(long value);

        abstract Hop build();
    }
}
