package org.pimfabric.providers.openflow;

import com.google.common.collect.ImmutableBiMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroup;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupOperation;
import org.onosproject.net.group.StoredGroupBucketEntry;
import org.projectfloodlight.openflow.protocol.OFBucket;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupMod;
import org.projectfloodlight.openflow.protocol.OFGroupStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;

/** Translates group operations to group-mods, and what switches report back to groups. */
final class GroupMessages {
    private static final ImmutableBiMap<GroupDescription.Type, OFGroupType> TYPES = ImmutableBiMap.of(
            GroupDescription.Type.ALL, OFGroupType.ALL,
            GroupDescription.Type.SELECT, OFGroupType.SELECT,
            GroupDescription.Type.INDIRECT, OFGroupType.INDIRECT,
            GroupDescription.Type.FAILOVER, OFGroupType.FF);

    private GroupMessages() {}

    static OFGroupMod encode(GroupOperation operation, long xid) {
        OFGroupType type = TYPES.get(operation.groupType());
        if (type == null) {
            throw new UnsupportedOperationException("OpenFlow has no group type " + operation.groupType());
        }
        OFGroupMod.Builder message = switch (operation.opType()) {
            case ADD -> Wire.FACTORY.buildGroupAdd().setBuckets(encode(operation.buckets(), type));
            case MODIFY -> Wire.FACTORY.buildGroupModify().setBuckets(encode(operation.buckets(), type));
            case DELETE -> Wire.FACTORY.buildGroupDelete();
        };
        return message.setXid(xid)
                .setGroup(OFGroup.of(operation.groupId().id()))
                .setGroupType(type)
                .build();
    }

    private static List<OFBucket> encode(GroupBuckets buckets, OFGroupType type) {
        return buckets.buckets().stream()
                .map(bucket -> Wire.FACTORY
                        .buildBucket()
                        .setActions(Actions.encode(bucket.treatment().allInstructions()))
                        .setWeight(type == OFGroupType.SELECT ? bucket.weight() : 0)
                        .setWatchPort(bucket.watchPort() == null ? OFPort.ANY : Wire.port(bucket.watchPort()))
                        .setWatchGroup(
                                bucket.watchGroup() == null
                                        ? OFGroup.ANY
                                        : OFGroup.of(bucket.watchGroup().id()))
                        .build())
                .toList();
    }

    static Group decode(DeviceId device, OFGroupDescStatsEntry description, @Nullable OFGroupStatsEntry counters) {
        List<GroupBucket> buckets = description.getBuckets().stream()
                .map(bucket -> decode(bucket, description.getGroupType()))
                .toList();
        DefaultGroup group = new DefaultGroup(
                new GroupId(description.getGroup().getGroupNumber()),
                device,
                TYPES.inverse().get(description.getGroupType()),
                new GroupBuckets(buckets));
        if (counters != null) {
            group.setLife(counters.getDurationSec());
            group.setPackets(counters.getPacketCount().getValue());
            group.setBytes(counters.getByteCount().getValue());
            group.setReferenceCount(counters.getRefCount());
            // The counters came in an earlier reply, when the group may have had other buckets.
            for (int i = 0;
                    i < Math.min(buckets.size(), counters.getBucketStats().size());
                    i++) {
                StoredGroupBucketEntry bucket = (StoredGroupBucketEntry) buckets.get(i);
                bucket.setPackets(
                        counters.getBucketStats().get(i).getPacketCount().getValue());
                bucket.setBytes(counters.getBucketStats().get(i).getByteCount().getValue());
            }
        }
        return group;
    }

    private static GroupBucket decode(OFBucket bucket, OFGroupType type) {
        TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
        Actions.decode(bucket.getActions(), actions);
        TrafficTreatment treatment = actions.build();
        return switch (type) {
            case ALL -> DefaultGroupBucket.createAllGroupBucket(treatment);
            case INDIRECT -> DefaultGroupBucket.createIndirectGroupBucket(treatment);
            case SELECT ->
                DefaultGroupBucket.createSelectGroupBucket(treatment, (short) Math.max(1, bucket.getWeight()));
            case FF ->
                DefaultGroupBucket.createFailoverGroupBucket(
                        treatment,
                        Wire.port(bucket.getWatchPort()),
                        new GroupId(bucket.getWatchGroup().getGroupNumber()));
        };
    }
}
