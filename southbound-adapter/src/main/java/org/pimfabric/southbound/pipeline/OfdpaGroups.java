package org.pimfabric.southbound.pipeline;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.packet.Mac;

/**
 * OF-DPA's chains of groups, by section 4.3 of its specification 2.01. The top four bits of an id give a group's type, and
 * the next twelve may be a VLAN.
 */
final class OfdpaGroups {
    private static final int TYPE_SHIFT = 28;
    private static final int VLAN_SHIFT = 16;
    private static final int BELOW_TYPE = (1 << TYPE_SHIFT) - 1;
    private static final int BELOW_VLAN = (1 << VLAN_SHIFT) - 1;
    private static final int L2_INTERFACE = 0;
    private static final int VLANS = 4094;
    private static final int L3_INTERFACE = 5;
    private static final int L3_MULTICAST = 6;

    private OfdpaGroups() {}

    /**
     * Returns the top of the chain that makes these copies of a packet which came in one VLAN. Under an L3 multicast
     * group, L2 interface groups must be in that VLAN, and L3 interface groups each in a VLAN of its own (4.3.8).
     */
    static GroupShape copying(OfdpaDialect dialect, int vlan, List<Bucket> buckets) {
        int inside = dialect.inside(vlan);
        Set<Integer> taken = new HashSet<>(Set.of(inside));
        buckets.forEach(bucket -> taken.add(bucket.vlanAfter(vlan)));
        List<GroupShape> exits = new ArrayList<>();
        for (Bucket bucket : buckets) {
            boolean untagged = bucket.vlanAfter(vlan) == Match.UNTAGGED;
            Mac routedFrom = bucket.routedFrom();
            long port = dialect.portOf(bucket);
            if (routedFrom == null) {
                exits.add(new AutoValue_OfdpaGroups_L2Interface(inside, untagged, port));
            } else {
                int out = untagged ? vlanOfItsOwn(dialect, bucket.watched(), taken) : bucket.vlanAfter(vlan);
                exits.add(new AutoValue_OfdpaGroups_L3Interface(
                        dialect,
                        routedFrom,
                        bucket.decrementsTtl() && !dialect.isHardware(),
                        new AutoValue_OfdpaGroups_L2Interface(out, untagged, port)));
            }
        }
        return exits.size() == 1 && exits.get(0) instanceof L2Interface
                ? exits.get(0)
                : new AutoValue_OfdpaGroups_L3Multicast(inside, exits);
    }

    /** A copy for an untagged port can be routed into any VLAN, since its tag is popped. */
    private static int vlanOfItsOwn(OfdpaDialect dialect, long port, Set<Integer> taken) {
        int vlan = PipelineSettings.vlanRoutedTo(dialect.untaggedVlan(), port);
        for (int tries = VLANS; !taken.add(vlan) && tries > 0; tries--) {
            vlan = PipelineSettings.vlanRoutedTo(vlan, 1);
        }
        return vlan;
    }

    /** Whether a group is one that {@link #copying} would make for some port and VLAN. */
    static boolean isL2Interface(GroupDescription group) {
        int id = group.givenGroupId();
        long port = (id & BELOW_VLAN) == (Bucket.IN_PORT & BELOW_VLAN) ? Bucket.IN_PORT : id & BELOW_VLAN;
        return id >>> TYPE_SHIFT == L2_INTERFACE
                && Stream.of(false, true)
                        .map(pops -> new AutoValue_OfdpaGroups_L2Interface(id >>> VLAN_SHIFT, pops, port))
                        .anyMatch(expected -> expected.toBuckets(List.of())
                                .equals(group.buckets().buckets()));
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

    /** Routes a copy. */
    @AutoValue
    abstract static class L3Interface implements GroupShape {
        abstract OfdpaDialect dialect();

        abstract Mac routedFrom();

        /** Hardware decrements the TTL by itself (4.1.20.4), and refuses the action. Open vSwitch must be told to. */
        abstract boolean hasTtlAction();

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
            if (hasTtlAction()) {
                actions.decNwTtl();
            }
            actions.setEthSrc(Selectors.mac(routedFrom()));
            dialect().setVlan(actions, port().vlan());
            return List.of(DefaultGroupBucket.createIndirectGroupBucket(
                    actions.group(chained.get(0)).build()));
        }

        @Override
        public final int id(int serial) {
            return L3_INTERFACE << TYPE_SHIFT | (serial & BELOW_TYPE);
        }
    }

    /** One VLAN of a port. */
    @AutoValue
    abstract static class L2Interface implements GroupShape {
        /** As it is inside the switch. */
        abstract int vlan();

        abstract boolean popsTag();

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
            if (popsTag()) {
                actions.popVlan();
            }
            return List.of(DefaultGroupBucket.createIndirectGroupBucket(
                    actions.setOutput(Selectors.port(port())).build()));
        }

        @Override
        public final int id(int serial) {
            return L2_INTERFACE << TYPE_SHIFT | vlan() << VLAN_SHIFT | (int) (port() & BELOW_VLAN);
        }
    }
}
