package org.pimfabric.southbound.trial;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFBucket;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupAdd;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsEntry;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.U64;

/** The entries that a switch has reported, against which the trials are judged. */
final class HeldEntries {
    private final Map<U64, OFFlowStatsEntry> flows = new HashMap<>();
    private final Map<OFGroup, OFGroupDescStatsEntry> groups = new HashMap<>();
    private boolean flowsRead;
    private boolean groupsRead;

    void addFlows(List<OFFlowStatsEntry> entries) {
        flowsRead = true;
        entries.forEach(entry -> flows.put(entry.getCookie(), entry));
    }

    void addGroups(List<OFGroupDescStatsEntry> entries) {
        groupsRead = true;
        entries.forEach(entry -> groups.put(entry.getGroup(), entry));
    }

    /** Returns what is wrong with a trial's entries, or null. A table that the switch would not report counts as right. */
    @Nullable
    String faultOf(Trial trial) {
        List<OFFlowAdd> sentFlows = flowsRead ? trial.flows : List.of();
        List<OFGroupAdd> sentGroups = groupsRead ? trial.groups : List.of();
        if (!sentFlows.stream().allMatch(flow -> flows.containsKey(flow.getCookie()))
                || !sentGroups.stream().allMatch(group -> groups.containsKey(group.getGroup()))) {
            return "it dropped a trial rule without an error";
        }
        return sentFlows.stream().allMatch(this::holdsAsSent)
                        && sentGroups.stream().allMatch(this::holdsAsSent)
                ? null
                : "it changed a trial rule without an error";
    }

    private boolean holdsAsSent(OFFlowAdd sent) {
        OFFlowStatsEntry held = Objects.requireNonNull(flows.get(sent.getCookie()));
        return held.getTableId().equals(sent.getTableId())
                && fieldsOf(held.getMatch()).containsAll(fieldsOf(sent.getMatch()))
                && stepsOf(held.getInstructions()).equals(stepsOf(sent.getInstructions()));
    }

    private boolean holdsAsSent(OFGroupAdd sent) {
        OFGroupDescStatsEntry held = Objects.requireNonNull(groups.get(sent.getGroup()));
        return held.getGroupType() == sent.getGroupType()
                && setsOf(held.getBuckets()).equals(setsOf(sent.getBuckets()));
    }

    private static Set<String> fieldsOf(Match match) {
        Set<String> names = new HashSet<>();
        match.getMatchFields().forEach(field -> names.add(field.getName()));
        return names;
    }

    /** The order of actions matters, and that of instructions does not. */
    private static Set<Object> stepsOf(List<OFInstruction> instructions) {
        return instructions.stream()
                .map(each -> each instanceof OFInstructionApplyActions
                        ? textOf(((OFInstructionApplyActions) each).getActions())
                        : (Object) each)
                .collect(Collectors.toSet());
    }

    private static Set<Set<String>> setsOf(List<OFBucket> buckets) {
        return buckets.stream()
                .map(bucket -> Set.copyOf(textOf(bucket.getActions())))
                .collect(Collectors.toSet());
    }

    /** A switch may report another length for what an output sends to the controller. */
    private static List<String> textOf(List<OFAction> actions) {
        return actions.stream()
                .map(each -> each instanceof OFActionOutput
                        ? "output " + ((OFActionOutput) each).getPort()
                        : each.toString())
                .collect(Collectors.toList());
    }
}
