package org.pimfabric.southbound.pipeline;

import static org.pimfabric.southbound.pipeline.Selectors.ifSet;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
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
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.abilities.Rewrite;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Copying;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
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

    abstract Abilities abilities();

    /** The sizes of its tables change no rule, and so make no other pipeline. */
    static OpenFlowPipeline of(DeviceId device, ApplicationId app, PipelineSettings settings, Abilities abilities) {
        return new AutoValue_OpenFlowPipeline(
                device, app, settings, Abilities.without(abilities.lacking().toArray(Ability[]::new)));
    }

    @Override
    public final FlowRule rule(Flow flow, int level, @Nullable GroupId group, @Nullable MeterId meter) {
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        ifSet(flow.restoredMac(), mac -> treatment.setEthDst(Selectors.mac(mac)));
        // The controller must get the packet before any rewriting.
        if (flow.punt() != null) {
            treatment.setOutput(PortNumber.CONTROLLER);
        }
        Copying copying = Copying.of(flow, abilities());
        ifSet(copying.beforeGroup, shared -> addRewrites(treatment, shared));
        ifSet(group, treatment::group);
        addInTurn(treatment, copying.inFlow, flow.key().match());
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
        List<Bucket> buckets = Copying.of(flow, abilities()).inGroup;
        if (buckets.isEmpty()) {
            return null;
        }
        Bucket backup = buckets.size() == 1 ? buckets.get(0).backup() : null;
        return backup == null ? new AutoValue_OpenFlowPipeline_Copies(buckets) : Failover.of(buckets.get(0), backup);
    }

    @Override
    public final @Nullable VlanFilter filterOf(Flow flow) {
        return null;
    }

    @Override
    public final boolean hasMeters() {
        return abilities().has(Ability.METERS);
    }

    @Override
    public final boolean keeps(GroupDescription group) {
        return false;
    }

    @Override
    public final boolean differsOnlyInPlacement(Pipeline other) {
        return other instanceof OpenFlowPipeline && abilities().equals(((OpenFlowPipeline) other).abilities());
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

    /** A flow's actions work on one packet, so each copy gets only the changes that the one before did not have. */
    private static void addInTurn(TrafficTreatment.Builder treatment, List<Bucket> buckets, Match match) {
        int arrivingVlan = Objects.requireNonNullElse(match.vlan(), Match.UNTAGGED);
        Bucket before = null;
        for (Bucket bucket : buckets) {
            addActions(treatment, before == null ? bucket : changeBetween(before, bucket, arrivingVlan));
            before = bucket;
        }
    }

    private static Bucket changeBetween(Bucket before, Bucket next, int arrivingVlan) {
        return Bucket.of(
                        next.port(),
                        next.isAlikeIn(Rewrite.MAC, before) ? null : next.routedFrom(),
                        before.vlanAfter(arrivingVlan),
                        next.vlanAfter(arrivingVlan))
                .decrementingTtl(next.decrementsTtl() && !before.decrementsTtl());
    }

    private static void addActions(TrafficTreatment.Builder treatment, Bucket bucket) {
        addRewrites(treatment, bucket);
        treatment.setOutput(Selectors.port(bucket.port()));
    }

    /** In the order of an action set, which is how a switch runs a bucket. */
    private static void addRewrites(TrafficTreatment.Builder treatment, Bucket bucket) {
        if (bucket.tag() == Bucket.Tag.POP) {
            treatment.popVlan();
        }
        if (bucket.tag() == Bucket.Tag.PUSH) {
            treatment.pushVlan();
        }
        if (bucket.tag() == Bucket.Tag.PUSH || bucket.tag() == Bucket.Tag.SET) {
            treatment.setVlanId(Selectors.vlan(bucket.vlan()));
        }
        if (bucket.decrementsTtl()) {
            treatment.decNwTtl();
        }
        ifSet(bucket.routedFrom(), mac -> treatment.setEthSrc(Selectors.mac(mac)));
        ifSet(bucket.label(), mac -> treatment.setEthDst(Selectors.mac(mac)));
    }
}
