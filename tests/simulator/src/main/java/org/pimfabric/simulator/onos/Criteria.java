package org.pimfabric.simulator.onos;

import org.onlab.packet.IpAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.ArpPaCriterion;
import org.onosproject.net.flow.criteria.Criterion;
import org.onosproject.net.flow.criteria.EthCriterion;
import org.onosproject.net.flow.criteria.EthTypeCriterion;
import org.onosproject.net.flow.criteria.IPCriterion;
import org.onosproject.net.flow.criteria.IPProtocolCriterion;
import org.onosproject.net.flow.criteria.IPv6NDTargetAddressCriterion;
import org.onosproject.net.flow.criteria.IcmpCodeCriterion;
import org.onosproject.net.flow.criteria.IcmpTypeCriterion;
import org.onosproject.net.flow.criteria.Icmpv6CodeCriterion;
import org.onosproject.net.flow.criteria.Icmpv6TypeCriterion;
import org.onosproject.net.flow.criteria.MetadataCriterion;
import org.onosproject.net.flow.criteria.PortCriterion;
import org.onosproject.net.flow.criteria.VlanIdCriterion;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;

/** Reads a selector as a switch would, into fields that are quick to compare with a frame's. */
final class Criteria {
    private Criteria() {}

    static Match of(TrafficSelector selector) {
        Match.Builder match = Match.builder();
        selector.criteria().forEach(criterion -> add(criterion, match));
        return match.build();
    }

    private static void add(Criterion criterion, Match.Builder match) {
        switch (criterion.type()) {
            case IN_PORT -> match.inPort(((PortCriterion) criterion).port().toLong());
            case METADATA -> match.metadata(((MetadataCriterion) criterion).metadata());
            case ETH_DST ->
                match.destinationMac(Mac.of(((EthCriterion) criterion).mac().toBytes()));
            case ETH_TYPE ->
                match.etherType(Short.toUnsignedInt(
                        ((EthTypeCriterion) criterion).ethType().toShort()));
            case VLAN_VID -> {
                VlanId vlan = ((VlanIdCriterion) criterion).vlanId();
                match.vlan(vlan.equals(VlanId.NONE) ? Match.UNTAGGED : (int) vlan.toShort());
            }
            case IP_PROTO -> match.protocol((int) ((IPProtocolCriterion) criterion).protocol());
            case IPV4_SRC, IPV6_SRC ->
                match.source(address(((IPCriterion) criterion).ip().address()));
            case IPV4_DST, IPV6_DST -> {
                var range = ((IPCriterion) criterion).ip();
                match.destination(Prefix.of(address(range.address()), range.prefixLength()));
            }
            case ICMPV4_TYPE -> match.icmpType((int) ((IcmpTypeCriterion) criterion).icmpType());
            case ICMPV4_CODE -> match.icmpCode((int) ((IcmpCodeCriterion) criterion).icmpCode());
            case ICMPV6_TYPE -> match.icmpType((int) ((Icmpv6TypeCriterion) criterion).icmpv6Type());
            case ICMPV6_CODE -> match.icmpCode((int) ((Icmpv6CodeCriterion) criterion).icmpv6Code());
            case IPV6_ND_TARGET -> match.target(address(((IPv6NDTargetAddressCriterion) criterion).targetAddress()));
            case ARP_TPA -> match.target(address(((ArpPaCriterion) criterion).ip()));
            default -> throw new UnsupportedOperationException("the model switches cannot match " + criterion);
        }
    }

    private static Address address(IpAddress address) {
        return Address.of(address.toOctets());
    }
}
