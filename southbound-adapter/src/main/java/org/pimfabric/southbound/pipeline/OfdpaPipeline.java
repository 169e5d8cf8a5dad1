package org.pimfabric.southbound.pipeline;

import static org.pimfabric.southbound.pipeline.Selectors.ifSet;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.meter.MeterId;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.PipelineSettings;

/**
 * Broadcom's OF-DPA. Filtering objectives let ports and VLANs in, and every flow goes into the ACL table, the only one
 * that matches a source and an in-port. Those entries and their groups are written directly, because ONOS's drivers
 * strip the TTL decrement, the source MAC and the meter from forwarding and next objectives (see docs/switches.md).
 */
@AutoValue
abstract class OfdpaPipeline implements Pipeline {
    private static final int ACL_TABLE = 60;

    abstract ApplicationId app();

    abstract PipelineSettings settings();

    @Override
    public abstract boolean hasMeters();

    abstract OfdpaDialect dialect();

    static OfdpaPipeline of(ApplicationId app, PipelineSettings settings, boolean hasMeters, OfdpaDialect dialect) {
        return new AutoValue_OfdpaPipeline(app, settings, hasMeters, dialect);
    }

    @Override
    public final FlowRule rule(Flow flow, int level, @Nullable GroupId group, @Nullable MeterId meter) {
        Match match = flow.key().match();
        TrafficSelector.Builder selector = Selectors.allButVlan(match);
        ifSet(match.vlan(), vlan -> dialect().matchVlan(selector, vlan));
        TrafficTreatment.Builder treatment = DefaultTrafficTreatment.builder();
        if (flow.punt() != null) {
            dialect().punt(treatment, vlanOf(flow), group != null || flow.shared());
        }
        if (group != null) {
            treatment.deferred().group(group);
        } else if (!flow.shared()) {
            // The bridging table may have chosen to flood the packet.
            treatment.wipeDeferred();
        }
        ifSet(meter, treatment::meter);
        return Rules.begin(app(), settings(), flow, level)
                .forDevice(dialect().device())
                .forTable(ACL_TABLE)
                .withSelector(selector.build())
                .withTreatment(treatment.build())
                .build();
    }

    @Override
    public final @Nullable GroupShape groupOf(Flow flow) {
        return flow.buckets().isEmpty() ? null : OfdpaGroups.copying(dialect(), vlanOf(flow), flow.buckets());
    }

    @Override
    public final @Nullable VlanFilter filterOf(Flow flow) {
        Long port = flow.key().match().inPort();
        return port == null ? null : VlanFilter.of(port, vlanOf(flow), dialect().inside(vlanOf(flow)));
    }

    /** An L2 interface group's id is fixed, and ONOS refuses an id for up to ten seconds after its removal. */
    @Override
    public final boolean keeps(GroupDescription group) {
        return OfdpaGroups.isL2Interface(group);
    }

    @Override
    public final boolean differsOnlyInPlacement(Pipeline other) {
        return other instanceof OfdpaPipeline
                && hasMeters() == other.hasMeters()
                && dialect().equals(((OfdpaPipeline) other).dialect());
    }

    private static int vlanOf(Flow flow) {
        Integer vlan = flow.key().match().vlan();
        return vlan == null ? Match.UNTAGGED : vlan;
    }
}
