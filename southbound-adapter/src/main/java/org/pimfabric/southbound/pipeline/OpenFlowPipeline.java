package org.pimfabric.southbound.pipeline;

import static org.pimfabric.southbound.pipeline.Selectors.ifSet;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.DefaultGroupBucket;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Group;
import org.pimfabric.fabric.rules.PipelineSettings;

/**
 * Plain OpenFlow 1.3, rule for rule. ONOS deletes and adds again, at every poll, a rule that reads back differently, so
 * only what survives the round trip is used: no /0 prefix, no set-TTL, and no drop beside other actions.
 */
@AutoValue
abstract class OpenFlowPipeline implements Pipeline {
    private static final long ALL_BITS = -1;

    abstract DeviceId device();

    abstract ApplicationId app();

    abstract PipelineSettings settings();

    static OpenFlowPipeline of(DeviceId device, ApplicationId app, PipelineSettings settings) {
        return new AutoValue_OpenFlowPipeline(device, app, settings);
    }

    @Override
    public final FlowRule rule(Flow flow, int level, @Nullable GroupId group, @Nullable MeterId meter) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        ifSet(flow.restoredMac(), mac -> treatment.setEthDst(Selectors.mac(mac)));
        if (group != null) {
            treatment.group(group);
        } else {
            flow.buckets().forEach(bucket -> addActions(treatment, bucket));
        }
        if (flow.punt() != null) {
            treatment.setOutput(PortNumber.CONTROLLER);
        }
        ifSet(meter, treatment::meter);
        ifSet(flow.metadata(), value -> treatment.writeMetadata(value, ALL_BITS));
        ifSet(flow.nextTable(), table -> treatment.transition(settings().firstTable() + table));
        TrafficSelector.Builder selector = Selectors.allButVlan(flow.key().match());
        ifSet(flow.key().match().vlan(), vlan -> selector.matchVlanId(Selectors.vlan(vlan)));
        return Rules.begin(app(), settings(), flow, level)
                .forDevice(device())
                .forTable(settings().firstTable() + flow.key().table())
                .withSelector(selector.build())
                .withTreatment(treatment.build())
                .build();
    }

    @Override
    public final @Nullable GroupShape groupOf(Flow flow) {
        Group group = flow.group();
        if (group == null) {
            return null;
        }
        List<Bucket> buckets = group.buckets();
        Bucket backup = buckets.size() == 1 ? buckets.get(0).backup() : null;
        return backup == null ? new AutoValue_OpenFlowPipeline_Copies(buckets) : Failover.of(buckets.get(0), backup);
    }

    @Override
    public final @Nullable VlanFilter filterOf(Flow flow) {
        return null;
    }

    @Override
    public final boolean keeps(GroupDescription group) {
        return false;
    }

    @Override
    public final boolean differsOnlyInPlacement(Pipeline other) {
        return other instanceof OpenFlowPipeline;
    }

    /** An ALL group. Each bucket that has a backup hands its copy to a fast-failover group. */
    @AutoValue
    abstract static class Copies implements GroupShape {
        abstract List<Bucket> buckets();

        @Override
        public final GroupDescription.Type type() {
            return GroupDescription.Type.ALL;
        }

        @Override
        public final List<GroupShape> chained() {
            List<GroupShape> failovers = new ArrayList<>();
            buckets().forEach(bucket -> ifSet(bucket.backup(), backup -> failovers.add(Failover.of(bucket, backup))));
            return failovers;
        }

        @Override
        public final List<GroupBucket> toBuckets(List<GroupId> chained) {
            Iterator<GroupId> failovers = chained.iterator();
            List<GroupBucket> translated = new ArrayList<>();
            for (Bucket bucket : buckets()) {
                translated.add(DefaultGroupBucket.createAllGroupBucket(
                        bucket.backup() == null
                                ? actions(bucket)
                                : DefaultTrafficTreatment.builder()
                                        .group(failovers.next())
                                        .build()));
            }
            return translated;
        }

        @Override
        public final int id(int serial) {
            return serial;
        }
    }

    @AutoValue
    abstract static class Failover implements GroupShape {
        abstract List<Bucket> inOrderOfPreference();

        static Failover of(Bucket usual, Bucket backup) {
            return new AutoValue_OpenFlowPipeline_Failover(List.of(usual, backup));
        }

        @Override
        public final GroupDescription.Type type() {
            return GroupDescription.Type.FAILOVER;
        }

        @Override
        public final List<GroupShape> chained() {
            return List.of();
        }

        @Override
        public final List<GroupBucket> toBuckets(List<GroupId> chained) {
            return inOrderOfPreference().stream()
                    .map(bucket -> DefaultGroupBucket.createFailoverGroupBucket(
                            actions(bucket), PortNumber.portNumber(bucket.watched()), null))
                    .collect(Collectors.toList());
        }

        @Override
        public final int id(int serial) {
            return serial;
        }
    }

    private static TrafficTreatment actions(Bucket bucket) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        addActions(treatment, bucket);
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
            treatment.setVlanId(Selectors.vlan(bucket.vlan()));
        }
        ifSet(bucket.routedFrom(), mac -> treatment.decNwTtl().setEthSrc(Selectors.mac(mac)));
        ifSet(bucket.label(), mac -> treatment.setEthDst(Selectors.mac(mac)));
        treatment.setOutput(Selectors.port(bucket.port()));
    }
}
