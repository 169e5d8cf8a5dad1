package org.pimfabric.providers.openflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.Group;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupOperation;
import org.projectfloodlight.openflow.protocol.OFGroupMod;
import org.projectfloodlight.openflow.protocol.OFGroupModCommand;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.types.OFPort;

class GroupMessagesTest {
    private static final GroupId ID = new GroupId(42);

    @Test
    void anAllGroupReadsBackWithItsBuckets() {
        List<GroupBucket> buckets = Stream.of(1, 2)
                .map(port -> DefaultGroupBucket.createAllGroupBucket(outputTo(port)))
                .toList();

        OFGroupMod added = add(GroupDescription.Type.ALL, buckets);
        Group polled = polled(added);

        assertThat(added.getBuckets())
                .allMatch(bucket ->
                        bucket.getWeight() == 0 && bucket.getWatchPort().equals(OFPort.ANY));
        assertThat(polled.id()).isEqualTo(ID);
        assertThat(polled.type()).isEqualTo(GroupDescription.Type.ALL);
        assertThat(polled.buckets().buckets()).isEqualTo(buckets);
    }

    @Test
    void aFailoverGroupKeepsItsWatchedPortsInOrder() {
        List<GroupBucket> buckets = Stream.of(2, 1)
                .map(port ->
                        DefaultGroupBucket.createFailoverGroupBucket(outputTo(port), PortNumber.portNumber(port), null))
                .toList();

        OFGroupMod added = add(GroupDescription.Type.FAILOVER, buckets);

        assertThat(added.getGroupType()).isEqualTo(OFGroupType.FF);
        assertThat(polled(added).buckets().buckets())
                .map(bucket -> bucket.watchPort().toLong())
                .containsExactly(2L, 1L);
    }

    @Test
    void aDeleteCarriesNoBuckets() {
        OFGroupMod delete =
                GroupMessages.encode(GroupOperation.createDeleteGroupOperation(ID, GroupDescription.Type.ALL), 1);
        assertThat(delete.getCommand()).isEqualTo(OFGroupModCommand.DELETE);
        assertThat(delete.getBuckets()).isEmpty();
    }

    private static OFGroupMod add(GroupDescription.Type type, List<GroupBucket> buckets) {
        return OverTheWire.received(
                GroupMessages.encode(GroupOperation.createAddGroupOperation(ID, type, new GroupBuckets(buckets)), 1),
                OFGroupMod.class);
    }

    private static Group polled(OFGroupMod added) {
        return GroupMessages.decode(
                OverTheWire.SWITCH,
                Wire.FACTORY
                        .buildGroupDescStatsEntry()
                        .setGroup(added.getGroup())
                        .setGroupType(added.getGroupType())
                        .setBuckets(added.getBuckets())
                        .build(),
                null);
    }

    private static TrafficTreatment outputTo(int port) {
        return DefaultTrafficTreatment.builder()
                .decNwTtl()
                .setOutput(PortNumber.portNumber(port))
                .build();
    }
}
