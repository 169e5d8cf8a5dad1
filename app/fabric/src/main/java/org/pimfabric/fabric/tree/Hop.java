package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Policer;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.SourceGroup;

/** A stream's own rule in one switch. It names no stream, so that many can share it. */
@AutoValue
public abstract class Hop {
    public abstract String device();

    /** Null where the stream comes off a trunk, which it may do by any link. */
    abstract @Nullable Long inPort();

    /** The tag that the stream carries here. It keeps that of its incoming interface until it leaves the fabric. */
    abstract int vlan();

    /** The interface by which the stream comes in, or null if it comes from another switch. */
    public abstract @Nullable String ingress();

    /** The interfaces on this switch by which it leaves the fabric. */
    abstract List<String> exits();

    /** A copy for each exit, and for each link of a stream that is not labelled. */
    abstract List<Bucket> buckets();

    /** The trunk that takes the stream to other switches. */
    public abstract @Nullable Entrance entrance();

    /** Whether the router gets a copy. */
    public abstract boolean copies();

    /** Whether the copy is of a stream with no way out, so that the router must forward it if it has found one. */
    public abstract boolean yields();

    /** The kilobits a second that the stream may bring in here, or zero for any rate. */
    abstract long policedTo();

    static Builder builder(String device, @Nullable Long inPort, int vlan) {
        return new AutoValue_Hop.Builder()
                .device(device)
                .inPort(inPort)
                .vlan(vlan)
                .exits(List.of())
                .buckets(List.of())
                .copies(false)
                .yields(false)
                .policedTo(0);
    }

    static Hop dropping(Edge edge) {
        return builder(edge.port().device(), edge.port().number(), edge.vlan())
                .ingress(edge.name())
                .build();
    }

    public final boolean comesOffTrunk() {
        return inPort() == null;
    }

    public final boolean forwards() {
        return !buckets().isEmpty() || entrance() != null;
    }

    /** It counts too many groups for a switch that makes some copies by a flow's own actions, but never too few. */
    final boolean mayNeedGroup() {
        return buckets().size() > 1 || (buckets().size() == 1 && (entrance() != null || copies()));
    }

    /** Whether this is where a stream that goes somewhere enters the fabric. */
    public final boolean isLiveRoot() {
        return ingress() != null && forwards();
    }

    /** Returns the hop that takes the same place in a switch, so that one would replace the other. */
    public final @Nullable Hop placeIn(List<Hop> hops) {
        for (Hop other : hops) {
            if (placeHash() == other.placeHash()
                    && vlan() == other.vlan()
                    && device().equals(other.device())
                    && Objects.equals(inPort(), other.inPort())
                    && (ingress() == null) == (other.ingress() == null)) {
                return other;
            }
        }
        return null;
    }

    /** Each step of a tree's change compares every hop with every other. */
    @Memoized
    int placeHash() {
        return Objects.hash(device(), inPort());
    }

    /** At the ingress, matching the port is the RPF check. */
    public final Flow.Key keyFor(SourceGroup stream) {
        Match.Builder match = Match.builder()
                .vlan(vlan())
                .etherType(Match.etherTypeOf(stream.group().family()))
                .source(stream.source())
                .destination(Prefix.host(stream.group()));
        Long port = inPort();
        if (port == null) {
            return Flow.Key.of(
                    device(),
                    Layout.SECOND_TABLE,
                    Layout.TRUNK_PRIORITY,
                    match.metadata(Layout.DELIVERED).build());
        }
        int priority = ingress() != null ? Layout.INGRESS_PRIORITY : Layout.TRANSIT_PRIORITY;
        return Flow.Key.of(
                device(), Layout.MAIN_TABLE, priority, match.inPort(port).build());
    }

    public final Flow flowFor(SourceGroup stream) {
        Flow flow = Flow.forwarding(keyFor(stream), buckets());
        if (ingress() == null) {
            return inPort() == null ? flow.restoring(Mac.forGroup(stream.group())) : flow;
        }
        Entrance entrance = entrance();
        if (entrance != null) {
            flow = flow.thenToSecondTable(entrance.metadata());
        } else if (copies()) {
            flow = yields() ? flow.thenToSecondTable(Layout.MISSED) : flow.thenToCopyTable();
        }
        return (policedTo() == 0 ? flow : flow.policedBy(Policer.of(stream, policedTo()))).counting(ingress());
    }

    @AutoValue.Builder
    abstract static class Builder {
        abstract Builder device(String value);

        abstract Builder inPort(@Nullable Long value);

        abstract Builder vlan(int value);

        abstract Builder ingress(@Nullable String value);

        abstract Builder exits(List<String> value);

        abstract Builder buckets(List<Bucket> value);

        abstract Builder entrance(@Nullable Entrance value);

        abstract Builder copies(boolean value);

        abstract Builder yields(boolean value);

        abstract Builder policedTo(long value);

        abstract Hop build();
    }
}
