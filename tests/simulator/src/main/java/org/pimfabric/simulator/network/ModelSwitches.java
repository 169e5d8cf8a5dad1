package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.Instructions.GroupInstruction;
import org.onosproject.net.flow.instructions.Instructions.OutputInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModEtherInstruction;
import org.onosproject.net.flow.instructions.L2ModificationInstruction.ModVlanIdInstruction;
import org.onosproject.net.flow.instructions.L3ModificationInstruction;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.simulator.onos.ManagedSwitch;
import org.pimfabric.simulator.onos.ModelOnos;
import org.pimfabric.simulator.onos.SwitchTables;
import org.pimfabric.southbound.pipeline.Cookies;

/** The OpenFlow switches of one fabric. They do to a frame what the rules and groups in their tables say. */
final class ModelSwitches {
    /** A frame at a port. */
    record At(Port port, Frame frame) {}

    /** A frame as it is sent to the controller, and what its rule's cookie says of it. */
    record PacketIn(Frame frame, Punt punt) {}

    /** All that became of one frame. */
    static final class Fate {
        final List<At> exits = new ArrayList<>();
        final List<SwitchTables.Rule> matched = new ArrayList<>();

        @Nullable
        PacketIn packetIn;

        /** Returns whether each interface got at most one copy, and that with its own destination MAC. */
        boolean isSound() {
            for (int i = 0; i < exits.size(); i++) {
                At exit = exits.get(i);
                if (exit.frame().isMarked()
                        || exits.subList(0, i).stream()
                                .anyMatch(other -> other.port().equals(exit.port())
                                        && other.frame().vlan() == exit.frame().vlan())) {
                    return false;
                }
            }
            return true;
        }
    }

    /** A frame's way through one switch, so far as the rule that it has matched. */
    private record Visit(SwitchTables tables, Port in, int hops, FlowRule rule, Fate fate) {}

    /** More than a tree and a detour at each of its links can take. */
    private static final int MAX_HOPS = 30;

    /** Stands for the VLAN of a tag that has been pushed and not yet set. No interface has it. */
    private static final int BLANK_TAG = 4095;

    private final Wiring wiring;
    private final ModelOnos onos;

    ModelSwitches(Wiring wiring, ModelOnos onos) {
        this.wiring = wiring;
        this.onos = onos;
    }

    /** Changes whenever a rule or a group does. */
    int version() {
        int sum = 0;
        for (ManagedSwitch each : onos.switches()) {
            sum += each.tables().version();
        }
        return sum;
    }

    int flowMods() {
        return onos.switches().stream()
                .mapToInt(each -> each.tables().flowMods())
                .sum();
    }

    /** Returns how many rules and groups there are for streams and their trunks. */
    int streamRules() {
        int count = 0;
        for (ManagedSwitch each : onos.switches()) {
            count += each.tables().groupCount();
            for (SwitchTables.Rule rule : each.tables().rules()) {
                boolean ofATrunk = rule.match().etherType() == null
                        && rule.flow().treatment().allInstructions().stream().anyMatch(ModelSwitches::forwards);
                count += rule.match().source() != null || ofATrunk ? 1 : 0;
            }
        }
        return count;
    }

    private static boolean forwards(Instruction action) {
        return action instanceof GroupInstruction
                || (action instanceof OutputInstruction output && !output.port().equals(PortNumber.CONTROLLER));
    }

    /** Follows a frame through the fabric, and changes nothing. */
    Fate follow(Port in, Frame frame) {
        Fate fate = new Fate();
        pipeline(in, frame, 0, fate);
        return fate;
    }

    private void pipeline(Port in, Frame arrived, int hops, Fate fate) {
        if (hops > MAX_HOPS) {
            throw new Violation("a frame loops through " + in + " inside a fabric: " + arrived);
        }
        SwitchTables tables = onos.named(in.device()).tables();
        Frame frame = arrived;
        long metadata = 0;
        SwitchTables.Rule rule = lookUp(tables.table(0), in, metadata, frame);
        while (rule != null) {
            fate.matched.add(rule);
            TrafficTreatment treatment = rule.flow().treatment();
            frame = apply(treatment, frame, new Visit(tables, in, hops, rule.flow(), fate));
            Instructions.TableTypeTransition next = treatment.tableTransition();
            if (frame == null || next == null) {
                return;
            }
            Instructions.MetadataInstruction write = treatment.writeMetadata();
            if (write != null) {
                metadata = (metadata & ~write.metadataMask()) | (write.metadata() & write.metadataMask());
            }
            rule = lookUp(tables.table(next.tableId()), in, metadata, frame);
        }
    }

    private static SwitchTables.@Nullable Rule lookUp(
            List<SwitchTables.Rule> table, Port in, long metadata, Frame frame) {
        for (SwitchTables.Rule rule : table) {
            if (FrameMatch.matches(rule.match(), in, metadata, frame)) {
                return rule;
            }
        }
        return null;
    }

    /** Returns the frame as the actions leave it, or null if its TTL has run out. */
    private @Nullable Frame apply(TrafficTreatment treatment, Frame given, Visit visit) {
        Frame frame = given;
        for (Instruction action : treatment.allInstructions()) {
            switch (action.type()) {
                case OUTPUT -> output(((OutputInstruction) action).port(), frame, visit);
                case GROUP -> group(((GroupInstruction) action).groupId(), frame, visit);
                case L2MODIFICATION -> frame = rewrite((L2ModificationInstruction) action, frame);
                case L3MODIFICATION -> frame = rewrite((L3ModificationInstruction) action, frame);
                case NOACTION -> {}
                default -> throw unknown(action);
            }
            if (frame == null) {
                return null;
            }
        }
        return frame;
    }

    private void group(GroupId id, Frame frame, Visit visit) {
        GroupDescription group = visit.tables().group(id);
        if (group == null) {
            return;
        }
        for (GroupBucket bucket : group.buckets().buckets()) {
            if (group.type() == GroupDescription.Type.ALL) {
                apply(bucket.treatment(), frame, visit);
            } else if (wiring.works(
                    Port.of(visit.in().device(), bucket.watchPort().toLong()))) {
                apply(bucket.treatment(), frame, visit);
                return;
            }
        }
    }

    private static Frame rewrite(L2ModificationInstruction action, Frame frame) {
        return switch (action.subtype()) {
            case ETH_DST ->
                frame.addressedTo(Mac.of(((ModEtherInstruction) action).mac().toBytes()));
            case ETH_SRC ->
                frame.sentFrom(Mac.of(((ModEtherInstruction) action).mac().toBytes()));
            case VLAN_PUSH -> retag(frame, false, BLANK_TAG);
            case VLAN_ID ->
                retag(frame, true, ((ModVlanIdInstruction) action).vlanId().toShort());
            case VLAN_POP -> retag(frame, true, Match.UNTAGGED);
            default -> throw unknown(action);
        };
    }

    private static @Nullable Frame rewrite(L3ModificationInstruction action, Frame frame) {
        if (action.subtype() != L3ModificationInstruction.L3SubType.DEC_TTL) {
            throw unknown(action);
        }
        return frame.decremented();
    }

    private static Frame retag(Frame frame, boolean mustBeTagged, int vlan) {
        if (mustBeTagged == (frame.vlan() == Match.UNTAGGED)) {
            throw new Violation("an action on the tag does not suit a frame in VLAN " + frame.vlan() + ": " + frame);
        }
        return frame.inVlan(vlan);
    }

    private static Violation unknown(Instruction action) {
        return new Violation("the model switches cannot do " + action);
    }

    /** A switch ignores an output to the incoming port by its number. */
    private void output(PortNumber port, Frame frame, Visit visit) {
        Port in = visit.in();
        if (port.equals(PortNumber.CONTROLLER)) {
            punt(frame, visit);
        } else if (port.toLong() != in.number()) {
            Port out = port.equals(PortNumber.IN_PORT) ? in : Port.of(in.device(), port.toLong());
            if (!wiring.isInner(out)) {
                visit.fate().exits.add(new At(out, frame));
            } else if (wiring.works(out)) {
                pipeline(wiring.farEnd(out), frame, visit.hops() + 1, visit.fate());
            }
        }
    }

    private static void punt(Frame frame, Visit visit) {
        if (visit.fate().packetIn != null || visit.hops() > 0) {
            throw new Violation("a frame is punted twice, or away from its edge, at " + visit.in() + ": " + frame);
        }
        Budget budget = Cookies.puntOf(visit.rule().id().value());
        if (budget == null) {
            throw new Violation("a rule punts, and its cookie does not say so: " + visit.rule());
        }
        visit.fate().packetIn = new PacketIn(frame, budget == Budget.COPY ? Punt.COPIED : Punt.MISSED);
    }
}
