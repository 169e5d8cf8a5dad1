package org.pimfabric.southbound.packets;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.openflow.controller.Dpid;
import org.pimfabric.southbound.pipeline.BucketText;
import org.projectfloodlight.openflow.protocol.OFBucket;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsEntry;
import org.projectfloodlight.openflow.protocol.OFGroupDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionGroup;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.oxm.OFOxm;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthDst;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthSrc;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmVlanVid;

/** Reads the switches' answers to ONOS's group polls, since no service of ONOS tells the buckets that a switch has. */
final class BucketTap {
    private static final Map<OFGroupType, GroupDescription.Type> TYPES = Map.of(
            OFGroupType.ALL, GroupDescription.Type.ALL,
            OFGroupType.INDIRECT, GroupDescription.Type.INDIRECT,
            OFGroupType.FF, GroupDescription.Type.FAILOVER);

    private BucketTap() {}

    static void overhear(Dpid dpid, OFMessage message, Consumer<SwitchReport> sink) {
        if (message instanceof OFGroupDescStatsReply) {
            Map<Integer, String> groups = new HashMap<>();
            for (OFGroupDescStatsEntry group : ((OFGroupDescStatsReply) message).getEntries()) {
                groups.put(group.getGroup().getGroupNumber(), textOf(group));
            }
            sink.accept(new BucketReading(Dpid.uri(dpid).toString(), groups));
        }
    }

    private static String textOf(OFGroupDescStatsEntry group) {
        List<String> buckets = new ArrayList<>();
        boolean failover = group.getGroupType() == OFGroupType.FF;
        for (OFBucket bucket : group.getBuckets()) {
            List<String> actions =
                    bucket.getActions().stream().map(BucketTap::textOf).collect(Collectors.toList());
            buckets.add(BucketText.bucket(
                    actions, failover ? Integer.valueOf(bucket.getWatchPort().getPortNumber()) : null));
        }
        return BucketText.group(TYPES.getOrDefault(group.getGroupType(), GroupDescription.Type.SELECT), buckets);
    }

    private static String textOf(OFAction action) {
        switch (action.getType()) {
            case OUTPUT:
                return BucketText.output(((OFActionOutput) action).getPort().getPortNumber());
            case GROUP:
                return BucketText.toGroup(((OFActionGroup) action).getGroup().getGroupNumber());
            case DEC_NW_TTL:
                return BucketText.DECREMENT_TTL;
            case PUSH_VLAN:
                return BucketText.PUSH_VLAN;
            case POP_VLAN:
                return BucketText.POP_VLAN;
            case SET_FIELD:
                return textOf(((OFActionSetField) action).getField());
            default:
                return action.toString();
        }
    }

    private static String textOf(OFOxm<?> field) {
        if (field instanceof OFOxmEthSrc) {
            return BucketText.setSource(((OFOxmEthSrc) field).getValue().getLong());
        }
        if (field instanceof OFOxmEthDst) {
            return BucketText.setDestination(((OFOxmEthDst) field).getValue().getLong());
        }
        return field instanceof OFOxmVlanVid
                ? BucketText.setVlan(((OFOxmVlanVid) field).getValue().getVlan())
                : field.toString();
    }
}
