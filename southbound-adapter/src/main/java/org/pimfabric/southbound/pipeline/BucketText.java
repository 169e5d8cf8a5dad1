package org.pimfabric.southbound.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModVlanIdInstruction;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/** A group's buckets as text that is equal for equal buckets, whether it is made of ONOS's or of a switch's answer. */
public final class BucketText {
    public static final String DECREMENT_TTL = "dec-ttl";
    public static final String PUSH_VLAN = "push-vlan";
    public static final String POP_VLAN = "pop-vlan";

    private BucketText() {}

    public static String of(GroupDescription group) {
        List<String> buckets = new ArrayList<>();
        boolean failover = group.type() == GroupDescription.Type.FAILOVER;
        for (GroupBucket bucket : group.buckets().buckets()) {
            List<String> actions = new ArrayList<>();
            bucket.treatment().allInstructions().forEach(instruction -> actions.add(action(instruction)));
            buckets.add(bucket(
                    actions, failover ? Integer.valueOf((int) bucket.watchPort().toLong()) : null));
        }
        return group(group.type(), buckets);
    }

    /** The order of buckets matters only for failover. */
    public static String group(GroupDescription.Type type, List<String> buckets) {
        return type + " " + (type == GroupDescription.Type.FAILOVER ? buckets : sorted(buckets));
    }

    /** A bucket is an action set, whose order a switch need not keep. */
    public static String bucket(List<String> actions, @Nullable Integer watchedPort) {
        return (watchedPort == null ? "" : "watch=" + watchedPort) + sorted(actions);
    }

    public static String output(int port) {
        return "output=" + port;
    }

    public static String toGroup(int id) {
        return "group=" + id;
    }

    public static String setSource(long mac) {
        return "source=" + Long.toHexString(mac);
    }

    public static String setDestination(long mac) {
        return "destination=" + Long.toHexString(mac);
    }

    public static String setVlan(int vlan) {
        return "vlan=" + vlan;
    }

    private static List<String> sorted(List<String> parts) {
        return parts.stream().sorted().collect(Collectors.toList());
    }

    private static String action(Instruction instruction) {
        switch (instruction.type()) {
            case OUTPUT:
                return output((int)
                        ((Instructions.OutputInstruction) instruction).port().toLong());
            case GROUP:
                return toGroup(
                        ((Instructions.GroupInstruction) instruction).groupId().id());
            case L3MODIFICATION:
                return DECREMENT_TTL;
            case EXTENSION:
                return setVlan(VlanFilter.vlanIn(
                                ((Instructions.ExtensionInstructionWrapper) instruction).extensionInstruction())
                        .toShort());
            case L2MODIFICATION:
                return rewrite((L2ModificationInstruction) instruction);
            default:
                return instruction.toString();
        }
    }

    private static String rewrite(L2ModificationInstruction change) {
        switch (change.subtype()) {
            case ETH_SRC:
                return setSource(((ModEtherInstruction) change).mac().toLong());
            case ETH_DST:
                return setDestination(((ModEtherInstruction) change).mac().toLong());
            case VLAN_ID:
                return setVlan(((ModVlanIdInstruction) change).vlanId().toShort());
            case VLAN_PUSH:
                return PUSH_VLAN;
            case VLAN_POP:
                return POP_VLAN;
            default:
                return change.toString();
        }
    }
}
