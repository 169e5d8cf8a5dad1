package org.pimfabric.fabric;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.SourceGroup;

/** What a switch does with a stream that comes in by one port. It names no stream, so that many can share it. */
@AutoValue
public abstract class Hop {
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

    abstract List<Bucket> buckets();

    static Hop of(
            Port in,
            int vlan,
            @Nullable String ingress,
            List<Link> links,
            List<String> exits,
            boolean copies,
            List<Bucket> buckets) {
        return new AutoValue_Hop(
                in, vlan, ingress, List.copyOf(links), List.copyOf(exits), copies, List.copyOf(buckets));
    }

    static Hop dropping(Edge edge) {
        return of(edge.port(), edge.vlan(), edge.name(), List.of(), List.of(), false, List.of());
    }

    /** Whether this is where a stream that goes somewhere enters the fabric. */
    final boolean isLiveRoot() {
        return ingress() != null && !buckets().isEmpty();
    }

    /** Whether the two take the same place in a switch, so that one replaces the other. */
    final boolean standsAt(Hop other) {
        return vlan() == other.vlan() && in().equals(other.in());
    }

    /** Matching the port is the RPF check. */
    final Flow.Key keyFor(SourceGroup stream) {
        Match match = Match.builder()
                .inPort(in().number())
                .vlan(vlan())
                .etherType(Match.etherTypeOf(stream.group().family()))
                .source(stream.source())
                .destination(Prefix.host(stream.group()))
                .build();
        return Flow.Key.of(in().device(), Layout.MAIN_TABLE, Layout.STREAM_PRIORITY, match);
    }

    final Flow flowFor(SourceGroup stream) {
        return Flow.forwarding(keyFor(stream), buckets(), copies() ? Layout.COPY_TABLE : null, ingress());
    }
}
