package org.pimfabric.southbound.pipeline;

import static org.pimfabric.southbound.pipeline.Selectors.ifSet;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Mac;

/** OF-DPA's chains of groups. The top four bits of an id give a group's type, and the next twelve may be a VLAN. */
final class OfdpaGroups {
    private static final int TYPE_SHIFT = 28;
    private static final int VLAN_SHIFT = 16;
    private static final int BELOW_TYPE = (1 << TYPE_SHIFT) - 1;
    private static final int BELOW_VLAN = (1 << VLAN_SHIFT) - 1;
    private static final int L2_INTERFACE = 0;
    private static final int L2_REWRITE = 1;
    private static final int L3_INTERFACE = 5;
    private static final int L3_MULTICAST = 6;

    private OfdpaGroups() {}

    /** Returns the top of the chain that makes these copies of a packet which came in one VLAN. */
    static GroupShape copying(OfdpaDialect dialect, int vlan, List<Bucket> buckets) {
        List<GroupShape> exits =
                buckets.stream().map(bucket -> exit(dialect, vlan, bucket)).collect(Collectors.toList());
        return exits.size() == 1 && exits.get(0) instanceof L2Interface
                ? exits.get(0)
                : new AutoValue_OfdpaGroups_L3Multicast(dialect.inside(vlan), exits);
    }

    private static GroupShape exit(OfdpaDialect dialect, int vlan, Bucket bucket) {
        int outVlan = bucket.tag() == Bucket.Tag.KEEP ? vlan : bucket.vlan();
        L2Interface port = new AutoValue_OfdpaGroups_L2Interface(dialect, outVlan, dialect.portOf(bucket));
        return bucket.routedFrom() == null && outVlan == vlan
                ? port
                : new AutoValue_OfdpaGroups_Rewrite(bucket.routedFrom(), port);
    }

    /** Whether a group is one that {@link #copying} would make for some port and VLAN. */
    static boolean isL2Interface(OfdpaDialect dialect, GroupDescription group) {
        int id = group.givenGroupId();
        if (id >>> TYPE_SHIFT != L2_INTERFACE) {
            return false;
        }
        int vlan = id >>> VLAN_SHIFT;
        long port = (id & BELOW_VLAN) == (Bucket.IN_PORT & BELOW_VLAN) ? Bucket.IN_PORT : id & BELOW_VLAN;
        GroupShape expected = new AutoValue_OfdpaGroups_L2Interface(
                dialect, vlan == dialect.untaggedVlan() ? Match.UNTAGGED : vlan, port);
        return expected.toBuckets(List.of()).equals(group.buckets().buckets());
    }

    /** One copy to each exit. */
    @AutoValue
    abstract static class L3Multicast implements GroupShape {
        abstract int insideVlan();

        @Override
        public abstract List<GroupShape> chained();

        @Override
        public final GroupDescription.Type type() {
            return GroupDescription.Type.ALL;
        }

        @Override
        public final List<GroupBucket> toBuckets(List<GroupId> chained) {
            return chained.stream()
                    .map(exit -> DefaultGroupBucket.createAllGroupBucket(
                            DefaultTrafficTreatment.builder().group(exit).build()))
                    .collect(Collectors.toList());
        }

        @Override
        public final int id(int serial) {
            return L3_MULTICAST << TYPE_SHIFT | insideVlan() << VLAN_SHIFT | (serial & BELOW_VLAN);
        }
    }

    /** An L3 interface group, which routes a copy, or an L2 rewrite group, which only moves it to another VLAN. */
    @AutoValue
    abstract static class Rewrite implements GroupShape {
        abstract @Nullable Mac routedFrom();

        abstract L2Interface port();

        @Override
        public final GroupDescription.Type type() {
            return GroupDescription.Type.INDIRECT;
        }

        @Override
        public final List<GroupShape> chained() {
            return List.of(port());
        }

        @Override
        public final List<GroupBucket> toBuckets(List<GroupId> chained) {
            TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
            ifSet(routedFrom(), mac -> actions.decNwTtl().setEthSrc(Selectors.mac(mac)));
            port().dialect().setVlan(actions, port().vlan());
            return List.of(DefaultGroupBucket.createIndirectGroupBucket(
                    actions.group(chained.get(0)).build()));
        }

        @Override
        public final int id(int serial) {
            return (routedFrom() == null ? L2_REWRITE : L3_INTERFACE) << TYPE_SHIFT | (serial & BELOW_TYPE);
        }
    }

    /** One VLAN of a port. */
    @AutoValue
    abstract static class L2Interface implements GroupShape {
        abstract OfdpaDialect dialect();

        abstract int vlan();

        abstract long port();

        @Override
        public final GroupDescription.Type type() {
            return GroupDescription.Type.INDIRECT;
        }

        @Override
        public final List<GroupShape> chained() {
            return List.of();
        }

        @Override
        public final List<GroupBucket> toBuckets(List<GroupId> chained) {
            TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
            if (vlan() == Match.UNTAGGED) {
                actions.popVlan();
            }
            return List.of(DefaultGroupBucket.createIndirectGroupBucket(
                    actions.setOutput(Selectors.port(port())).build()));
        }

        @Override
        public final int id(int serial) {
            return L2_INTERFACE << TYPE_SHIFT | dialect().inside(vlan()) << VLAN_SHIFT | (int) (port() & BELOW_VLAN);
        }
    }
}
