package org.pimfabric.southbound;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.Ip6Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.DefaultGroupDescription;
import org.onosproject.net.group.DefaultGroupKey;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupBuckets;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;

/**
 * Plain OpenFlow 1.3, rule for rule. ONOS deletes and adds again, at every poll, a rule that reads back differently, so
 * only what survives the round trip is used: no /0 prefix, no set-TTL, and no drop beside other actions.
 */
final class OpenFlowPipeline implements Pipeline {
    private final ApplicationId appId;

    OpenFlowPipeline(ApplicationId appId) {
        this.appId = appId;
    }

    @Override
    public FlowRule rule(Flow flow, int level, @Nullable GroupDescription group, @Nullable MeterId meter) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        // Of two writes to one field a switch may report only the last, and the rule would read back differently.
        if (group != null || flow.buckets().stream().allMatch(bucket -> bucket.mark() == null)) {
            ifSet(flow.restoredMac(), mac -> treatment.setEthDst(MacAddress.valueOf(mac.toBytes())));
        }
        if (group != null) {
            treatment.group(new GroupId(group.givenGroupId()));
        } else {
            flow.buckets().forEach(bucket -> addActions(treatment, bucket));
        }
        if (flow.punt() != null) {
            treatment.setOutput(PortNumber.CONTROLLER);
        }
        ifSet(meter, treatment::meter);
        ifSet(flow.nextTable(), treatment::transition);
        return DefaultFlowRule.builder()
                .fromApp(appId)
                .forDevice(DeviceId.deviceId(flow.key().device()))
                .forTable(flow.key().table())
                .withPriority(flow.key().priority() + level)
                .withSelector(selector(flow.key().match()))
                .withTreatment(treatment.build())
                .makePermanent()
                .build();
    }

    @Override
    public GroupDescription group(
            DeviceId device, List<Bucket> buckets, int serial, Map<Bucket, GroupDescription> chained) {
        List<GroupBucket> translated = new ArrayList<>();
        Bucket backup = buckets.size() == 1 ? buckets.get(0).backup() : null;
        if (backup != null) {
            for (Bucket bucket : List.of(buckets.get(0), backup)) {
                translated.add(DefaultGroupBucket.createFailoverGroupBucket(
                        actions(bucket, null), PortNumber.portNumber(bucket.watched()), null));
            }
        } else {
            buckets.forEach(bucket ->
                    translated.add(DefaultGroupBucket.createAllGroupBucket(actions(bucket, chained.get(bucket)))));
        }
        return new DefaultGroupDescription(
                device,
                backup != null ? GroupDescription.Type.FAILOVER : GroupDescription.Type.ALL,
                new GroupBuckets(translated),
                new DefaultGroupKey(("pimfabric-" + serial).getBytes(StandardCharsets.US_ASCII)),
                serial,
                appId);
    }

    private static TrafficTreatment actions(Bucket bucket, @Nullable GroupDescription delegate) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        if (delegate != null) {
            treatment.group(new GroupId(delegate.givenGroupId()));
        } else {
            addActions(treatment, bucket);
        }
        return treatment.build();
    }

    /** In the order of an action set, which is how a switch runs a bucket. */
    private static void addActions(TrafficTreatment.Builder treatment, Bucket bucket) {
        if (bucket.tag() == Bucket.Tag.POP) {
            treatment.popVlan();
        }
        if (bucket.tag() == Bucket.Tag.PUSH) {
            treatment.pushVlan();
        }
        if (bucket.tag() == Bucket.Tag.PUSH || bucket.tag() == Bucket.Tag.SET) {
            treatment.setVlanId(vlan(bucket.vlan()));
        }
        ifSet(bucket.routedFrom(), mac -> treatment.decNwTtl().setEthSrc(MacAddress.valueOf(mac.toBytes())));
        ifSet(bucket.mark(), mac -> treatment.setEthDst(MacAddress.valueOf(mac.toBytes())));
        treatment.setOutput(
                bucket.port() == Bucket.IN_PORT ? PortNumber.IN_PORT : PortNumber.portNumber(bucket.port()));
    }

    private static TrafficSelector selector(Match match) {
        TrafficSelector.Builder selector = DefaultTrafficSelector.builder();
        ifSet(match.inPort(), port -> selector.matchInPort(PortNumber.portNumber(port)));
        ifSet(match.vlan(), vlan -> selector.matchVlanId(vlan(vlan)));
        ifSet(match.destinationMac(), mac -> selector.matchEthDst(MacAddress.valueOf(mac.toBytes())));
        ifSet(match.etherType(), type -> selector.matchEthType(type.shortValue()));
        ifSet(match.protocol(), protocol -> selector.matchIPProtocol(protocol.byteValue()));
        if (Integer.valueOf(Match.IPV6).equals(match.etherType())) {
            ifSet(match.source(), source -> selector.matchIPv6Src(prefix(Prefix.host(source))));
            ifSet(match.destination(), range -> selector.matchIPv6Dst(prefix(range)));
            ifSet(match.icmpType(), type -> selector.matchIcmpv6Type(type.byteValue()));
            ifSet(match.icmpCode(), code -> selector.matchIcmpv6Code(code.byteValue()));
            ifSet(match.target(), target -> selector.matchIPv6NDTargetAddress(Ip6Address.valueOf(target.toBytes())));
        } else {
            ifSet(match.source(), source -> selector.matchIPSrc(prefix(Prefix.host(source))));
            ifSet(match.destination(), range -> selector.matchIPDst(prefix(range)));
            ifSet(match.icmpType(), type -> selector.matchIcmpType(type.byteValue()));
            ifSet(match.icmpCode(), code -> selector.matchIcmpCode(code.byteValue()));
            ifSet(match.target(), target -> selector.matchArpTpa(Ip4Address.valueOf(target.toBytes())));
        }
        return selector.build();
    }

    private static VlanId vlan(int vlan) {
        return vlan == Match.UNTAGGED ? VlanId.NONE : VlanId.vlanId((short) vlan);
    }

    private static IpPrefix prefix(Prefix prefix) {
        Address address = prefix.address();
        IpAddress.Version version = address.family() == Family.IPV4 ? IpAddress.Version.INET : IpAddress.Version.INET6;
        return IpPrefix.valueOf(version, address.toBytes(), prefix.length());
    }

    private static <T> void ifSet(@Nullable T value, Consumer<T> use) {
        if (value != null) {
            use.accept(value);
        }
    }
}
