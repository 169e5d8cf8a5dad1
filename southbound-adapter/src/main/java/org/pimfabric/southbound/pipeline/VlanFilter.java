package org.pimfabric.southbound.pipeline;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.VlanId;
import org.onosproject.core.ApplicationId;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.Extension;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.IndexTableId;
import org.onosproject.net.flow.criteria.Criteria;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.ExtensionCriterion;
import org.onosproject.net.flow.criteria.PortCriterion;
import org.onosproject.net.flow.criteria.VlanIdCriterion;
import org.onosproject.net.flow.instructions.ExtensionPropertyException;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModVlanIdInstruction;
import org.onosproject.net.flowobjective.DefaultFilteringObjective;
import org.onosproject.net.flowobjective.FilteringObjective;
import org.pimfabric.fabric.rules.Match;

/** Lets one VLAN of a port into an OF-DPA switch, which drops all that it has not been told of. */
@AutoValue
public abstract class VlanFilter {
    private static final IndexTableId VLAN_TABLE = IndexTableId.of(10);
    private static final int TERMINATION_MAC_TABLE = 20;

    abstract long port();

    /** The tag on the wire, or {@link Match#UNTAGGED}. */
    abstract int vlan();

    abstract int insideVlan();

    static VlanFilter of(long port, int vlan, int insideVlan) {
        return new AutoValue_VlanFilter(port, vlan, insideVlan);
    }

    /** Returns the filter for which the driver wrote a rule, or null for any other rule. */
    public static @Nullable VlanFilter behind(FlowRule rule) {
        Instructions.TableTypeTransition next = rule.treatment().tableTransition();
        if (next == null || next.tableId() != TERMINATION_MAC_TABLE || !VLAN_TABLE.equals(rule.table())) {
            return null;
        }
        Criterion port = rule.selector().getCriterion(Criterion.Type.IN_PORT);
        VlanId matched = matchedVlan(rule);
        if (port == null || matched == null) {
            return null;
        }
        return of(
                ((PortCriterion) port).port().toLong(),
                matched.equals(VlanId.NONE) ? Match.UNTAGGED : matched.toShort(),
                assignedVlan(rule, matched).toShort());
    }

    /** For untagged packets, hardware needs a second rule, which lets their inside VLAN in. */
    public final VlanFilter companion() {
        return of(port(), insideVlan(), insideVlan());
    }

    public final FilteringObjective.Builder toObjective(ApplicationId app) {
        return DefaultFilteringObjective.builder()
                .permit()
                .withKey(Criteria.matchInPort(Selectors.port(port())))
                .addCondition(Criteria.matchVlanId(Selectors.vlan(vlan())))
                .withMeta(DefaultTrafficTreatment.builder()
                        .setVlanId(Selectors.vlan(insideVlan()))
                        .build())
                .fromApp(app);
    }

    private static @Nullable VlanId matchedVlan(FlowRule rule) {
        for (Criterion criterion : rule.selector().criteria()) {
            if (criterion instanceof VlanIdCriterion) {
                return ((VlanIdCriterion) criterion).vlanId();
            }
            if (criterion instanceof ExtensionCriterion) {
                return vlanIn(((ExtensionCriterion) criterion).extensionSelector());
            }
        }
        return null;
    }

    private static VlanId assignedVlan(FlowRule rule, VlanId matched) {
        for (Instruction instruction : rule.treatment().immediate()) {
            if (instruction instanceof ModVlanIdInstruction) {
                return ((ModVlanIdInstruction) instruction).vlanId();
            }
            if (instruction instanceof Instructions.ExtensionInstructionWrapper) {
                return vlanIn(((Instructions.ExtensionInstructionWrapper) instruction).extensionInstruction());
            }
        }
        return matched;
    }

    static VlanId vlanIn(Extension extension) {
        try {
            return extension.getPropertyValue(OfdpaDialect.VLAN_PROPERTY);
        } catch (ExtensionPropertyException e) {
            throw new IllegalStateException(extension + " names no VLAN", e);
        }
    }
}
