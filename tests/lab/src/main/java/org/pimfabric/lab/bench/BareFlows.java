package org.pimfabric.lab.bench;

import java.nio.ByteBuffer;
import java.util.List;
import org.onlab.osgi.DefaultServiceDirectory;
import org.onlab.packet.Ethernet;
import org.onlab.packet.IPv4;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.core.ApplicationId;
import org.onosproject.core.CoreService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.FlowRuleOperations;
import org.onosproject.net.flow.FlowRuleService;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.packet.PacketContext;
import org.onosproject.net.packet.PacketProcessor;
import org.onosproject.net.packet.PacketService;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/**
 * The least that an ONOS app can do to forward a stream: no protocol, no state, no planning. It answers an IGMP report
 * with the flows of that group, and a PIM message with the flows of many, along a path that it is given.
 */
public final class BareFlows implements BundleActivator, PacketProcessor {
    private static final int PROTOCOL_OFFSET = 14 + 9;

    /** In an IGMPv3 report with Router Alert and one record. */
    private static final int GROUP_OFFSET = 14 + 24 + 12;

    private static final IpPrefix SOURCE = IpPrefix.valueOf(JoinLoad.SOURCE + "/32");
    private static final MacAddress OWN_MAC = MacAddress.valueOf("02:00:00:00:ff:ff");

    private final FlowRuleService flows = DefaultServiceDirectory.getService(FlowRuleService.class);
    private final PacketService packets = DefaultServiceDirectory.getService(PacketService.class);
    private final ApplicationId app =
            DefaultServiceDirectory.getService(CoreService.class).registerApplication("org.pimfabric.baseline");
    private final List<String[]> hops = List.of(
                    System.getProperty("baseline.hops", "").split(",", -1))
            .stream()
            .map(hop -> hop.split("/", -1))
            .toList();

    @Override
    public void start(BundleContext context) {
        packets.addProcessor(this, PacketProcessor.director(0));
        for (String[] hop : hops) {
            for (byte protocol : new byte[] {IPv4.PROTOCOL_IGMP, IPv4.PROTOCOL_PIM}) {
                flows.applyFlowRules(rule(
                        hop,
                        DefaultTrafficSelector.builder().matchIPProtocol(protocol),
                        DefaultTrafficTreatment.builder().punt(),
                        42_000));
            }
        }
    }

    @Override
    public void stop(BundleContext context) {
        packets.removeProcessor(this);
        flows.removeFlowRulesById(app);
    }

    @Override
    public void process(PacketContext context) {
        ByteBuffer frame = context.inPacket().unparsed();
        if (frame.getShort(12) != Ethernet.TYPE_IPV4) {
            return;
        }
        FlowRuleOperations.Builder batch = FlowRuleOperations.builder();
        if (frame.get(PROTOCOL_OFFSET) == IPv4.PROTOCOL_IGMP) {
            addTree(batch, frame.getInt(GROUP_OFFSET));
        } else {
            for (int tree = Integer.getInteger("baseline.trees", 0) - 1; tree >= 0; tree--) {
                addTree(batch, JoinLoad.FIRST_GROUP + tree);
            }
        }
        flows.apply(batch.build());
    }

    private void addTree(FlowRuleOperations.Builder batch, int group) {
        for (int i = 0; i < hops.size(); i++) {
            String[] hop = hops.get(i);
            TrafficSelector.Builder match = DefaultTrafficSelector.builder()
                    .matchInPort(PortNumber.portNumber(hop[1]))
                    .matchVlanId(VlanId.NONE)
                    .matchIPSrc(SOURCE)
                    .matchIPDst(IpPrefix.valueOf(group, 32));
            TrafficTreatment.Builder actions = DefaultTrafficTreatment.builder();
            if (i == hops.size() - 1) {
                actions.decNwTtl().setEthSrc(OWN_MAC);
            }
            batch.add(rule(hop, match, actions.setOutput(PortNumber.portNumber(hop[2])), 41_000));
        }
    }

    private FlowRule rule(String[] hop, TrafficSelector.Builder match, TrafficTreatment.Builder actions, int priority) {
        return DefaultFlowRule.builder()
                .forDevice(DeviceId.deviceId(hop[0]))
                .withSelector(match.matchEthType(Ethernet.TYPE_IPV4).build())
                .withTreatment(actions.build())
                .withPriority(priority)
                .fromApp(app)
                .makePermanent()
                .build();
    }
}
