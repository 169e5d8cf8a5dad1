package org.pimfabric.southbound.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.southbound.pipeline.HardwareDriver.DEVICE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.flow.instructions.L2ModificationInstruction;
import org.onosproject.net.group.GroupBucket;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.PuntRates;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.InstantSwitches;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.southbound.FakeOnos;

/**
 * Holds the planner's groups for OF-DPA hardware to section 4.3 of Broadcom's specification 2.01. ONOS's pipeliners never
 * build L3 interface groups, so these rules are written from the specification.
 */
class OfdpaSpecificationTest {
    private static final int L2_INTERFACE = 0;
    private static final int L3_INTERFACE = 5;
    private static final int L3_MULTICAST = 6;
    private static final SourceGroup STREAM = SourceGroup.of(Address.parse("192.0.2.9"), Address.parse("232.1.1.1"));

    private final Pipeline pipeline = PipelineKind.pipelineFor(
            DEVICE, HardwareDriver.OFDPA3, FakeOnos.APP, PipelineSettings.DEFAULT, Abilities.OFDPA);
    private final List<Flow> written = new ArrayList<>();
    private final Planner planner = new Planner(new InstantSwitches() {
        @Override
        public void write(List<Flow> install, List<Flow.Key> remove, Urgency urgency, Runnable answered) {
            written.addAll(install);
            answered.run();
        }
    });
    private int serial;

    @Test
    void everyMixtureOfTaggedUntaggedRoutedAndBridgedCopiesIsLegal() {
        List<Edge> edges = new ArrayList<>();
        // 4092 is also the VLAN into which the copies for port 2 would be routed.
        for (int[] place : new int[][] {{1, 0}, {1, 10}, {2, 0}, {3, 0}, {4, 10}, {4, 20}, {5, 20}, {6, 4092}}) {
            edges.add(Edge.of(
                    place[0] + "." + place[1],
                    Port.of(DEVICE.toString(), place[0]),
                    place[1],
                    Mac.parse("02:00:00:00:00:1" + edges.size()),
                    List.of(InterfaceAddress.parse("198.18." + edges.size() + ".1/24"))));
        }
        planner.configure(edges, PuntRates.DEFAULT);
        planner.topologyChanged(Topology.of(List.of(DEVICE.toString()), List.of())
                .withAbilities(Map.of(DEVICE.toString(), Abilities.OFDPA)));
        Random random = new Random(1);
        for (int round = 0; round < 500; round++) {
            List<String> others = new ArrayList<>(edges.stream().map(Edge::name).toList());
            Collections.shuffle(others, random);
            String iif = others.remove(0);
            int routed = random.nextInt(5);
            planner.forward(
                    STREAM,
                    ForwardingEntry.of(
                            ForwardingEntry.Tree.SOURCE,
                            iif,
                            others.subList(0, routed),
                            others.subList(routed, routed + random.nextInt(3)),
                            false,
                            List.of()));
            planner.flush();
        }

        List<GroupShape> groups =
                written.stream().map(pipeline::groupOf).filter(Objects::nonNull).toList();
        assertThat(groups).filteredOn(group -> typeOf(group) == L3_MULTICAST).hasSizeGreaterThan(300);
        groups.forEach(this::check);
    }

    private void check(GroupShape top) {
        if (typeOf(top) == L2_INTERFACE) {
            checkL2Interface(top);
            return;
        }
        assertThat(typeOf(top)).isEqualTo(L3_MULTICAST);
        assertThat(actionsOf(top)).allMatch(action -> action.type() == Instruction.Type.GROUP);
        List<Integer> vlans = new ArrayList<>(List.of(vlanOf(top)));
        for (GroupShape next : top.chained()) {
            if (typeOf(next) == L2_INTERFACE) {
                assertThat(vlanOf(next))
                        .as("4.3.8: an L2 interface group's VLAN")
                        .isEqualTo(vlanOf(top));
                checkL2Interface(next);
            } else {
                assertThat(typeOf(next))
                        .as("Table 189: the type under L3 multicast")
                        .isEqualTo(L3_INTERFACE);
                vlans.add(checkL3Interface(next));
            }
        }
        assertThat(vlans).as("4.3.8: the VLANs of L3 interface groups").doesNotHaveDuplicates();
    }

    /** Returns its VLAN. */
    private int checkL3Interface(GroupShape group) {
        GroupShape port = group.chained().get(0);
        assertThat(typeOf(port)).isEqualTo(L2_INTERFACE);
        assertThat(actionsOf(group))
                .as("4.3.7.2: the source MAC, the VLAN of the next group, and that group")
                .satisfiesExactly(
                        mac -> assertThat(((L2ModificationInstruction) mac).subtype())
                                .isEqualTo(L2ModificationInstruction.L2SubType.ETH_SRC),
                        vlan -> assertThat(vlan).isEqualTo(Instructions.modVlanId(Selectors.vlan(vlanOf(port)))),
                        next -> assertThat(next.type()).isEqualTo(Instruction.Type.GROUP));
        checkL2Interface(port);
        return vlanOf(port);
    }

    private void checkL2Interface(GroupShape group) {
        List<Instruction> actions = new ArrayList<>(actionsOf(group));
        actions.remove(Instructions.popVlan());
        assertThat(actions).containsExactly(Instructions.createOutput(Selectors.port(group.id(0) & 0xffff)));
        assertThat(vlanOf(group)).isBetween(1, 4094);
    }

    private List<Instruction> actionsOf(GroupShape group) {
        List<GroupId> chained = group.chained().stream()
                .map(next -> new GroupId(next.id(++serial)))
                .toList();
        return group.toBuckets(chained).stream()
                .map(GroupBucket::treatment)
                .flatMap(each -> each.allInstructions().stream())
                .toList();
    }

    private static int typeOf(GroupShape group) {
        return group.id(0) >>> 28;
    }

    private static int vlanOf(GroupShape group) {
        return group.id(0) >>> 16 & 0xfff;
    }
}
