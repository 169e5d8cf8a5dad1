package org.pimfabric.providers.openflow;

import java.util.function.Function;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.Ip6Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.criteria.ArpOpCriterion;
import org.onosproject.net.flow.criteria.ArpPaCriterion;
import org.onosproject.net.flow.criteria.Criteria;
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
import org.onosproject.net.flow.criteria.UdpPortCriterion;
import org.onosproject.net.flow.criteria.VlanIdCriterion;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.ArpOpcode;
import org.projectfloodlight.openflow.types.ICMPv4Code;
import org.projectfloodlight.openflow.types.ICMPv4Type;
import org.projectfloodlight.openflow.types.IPAddress;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IPv6Address;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.Masked;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;
import org.projectfloodlight.openflow.types.TransportPort;
import org.projectfloodlight.openflow.types.U8;

/** Translates between ONOS's selectors and OpenFlow matches. */
final class Matches {
    private Matches() {}

    /** Throws {@link UnsupportedOperationException} for a field that these providers do not know. */
    static Match encode(OFFactory factory, TrafficSelector selector) {
        Match.Builder match = factory.buildMatch();
        selector.criteria().forEach(criterion -> encode(criterion, match));
        return match.build();
    }

    private static void encode(Criterion criterion, Match.Builder match) {
        switch (criterion.type()) {
            case IN_PORT -> match.setExact(MatchField.IN_PORT, Wire.port(((PortCriterion) criterion).port()));
            case METADATA ->
                match.setExact(MatchField.METADATA, OFMetadata.ofRaw(((MetadataCriterion) criterion).metadata()));
            case ETH_SRC -> match.setExact(MatchField.ETH_SRC, Wire.mac(((EthCriterion) criterion).mac()));
            case ETH_DST -> match.setExact(MatchField.ETH_DST, Wire.mac(((EthCriterion) criterion).mac()));
            case ETH_DST_MASKED -> {
                EthCriterion masked = (EthCriterion) criterion;
                match.setMasked(MatchField.ETH_DST, Wire.mac(masked.mac()), Wire.mac(masked.mask()));
            }
            case ETH_TYPE ->
                match.setExact(MatchField.ETH_TYPE, Wire.ethType(((EthTypeCriterion) criterion).ethType()));
            case VLAN_VID -> encodeVlan(((VlanIdCriterion) criterion).vlanId(), match);
            case IP_PROTO ->
                match.setExact(MatchField.IP_PROTO, IpProtocol.of(((IPProtocolCriterion) criterion).protocol()));
            case IPV4_SRC -> encodePrefix(MatchField.IPV4_SRC, criterion, IPv4Address::of, match);
            case IPV4_DST -> encodePrefix(MatchField.IPV4_DST, criterion, IPv4Address::of, match);
            case IPV6_SRC -> encodePrefix(MatchField.IPV6_SRC, criterion, IPv6Address::of, match);
            case IPV6_DST -> encodePrefix(MatchField.IPV6_DST, criterion, IPv6Address::of, match);
            case ARP_OP -> match.setExact(MatchField.ARP_OP, ArpOpcode.of(((ArpOpCriterion) criterion).arpOp()));
            case ARP_SPA ->
                match.setExact(
                        MatchField.ARP_SPA,
                        IPv4Address.of(((ArpPaCriterion) criterion).ip().toInt()));
            case ARP_TPA ->
                match.setExact(
                        MatchField.ARP_TPA,
                        IPv4Address.of(((ArpPaCriterion) criterion).ip().toInt()));
            case ICMPV4_TYPE ->
                match.setExact(MatchField.ICMPV4_TYPE, ICMPv4Type.of(((IcmpTypeCriterion) criterion).icmpType()));
            case ICMPV4_CODE ->
                match.setExact(MatchField.ICMPV4_CODE, ICMPv4Code.of(((IcmpCodeCriterion) criterion).icmpCode()));
            case ICMPV6_TYPE ->
                match.setExact(MatchField.ICMPV6_TYPE, U8.of(((Icmpv6TypeCriterion) criterion).icmpv6Type()));
            case ICMPV6_CODE ->
                match.setExact(MatchField.ICMPV6_CODE, U8.of(((Icmpv6CodeCriterion) criterion).icmpv6Code()));
            case IPV6_ND_TARGET ->
                match.setExact(
                        MatchField.IPV6_ND_TARGET,
                        IPv6Address.of(((IPv6NDTargetAddressCriterion) criterion)
                                .targetAddress()
                                .toOctets()));
            case UDP_SRC ->
                match.setExact(
                        MatchField.UDP_SRC,
                        TransportPort.of(
                                ((UdpPortCriterion) criterion).udpPort().toInt()));
            case UDP_DST ->
                match.setExact(
                        MatchField.UDP_DST,
                        TransportPort.of(
                                ((UdpPortCriterion) criterion).udpPort().toInt()));
            default -> throw new UnsupportedOperationException("cannot match on " + criterion);
        }
    }

    private static void encodeVlan(VlanId vlan, Match.Builder match) {
        if (vlan.equals(VlanId.ANY)) {
            match.setMasked(MatchField.VLAN_VID, OFVlanVidMatch.PRESENT, OFVlanVidMatch.PRESENT);
        } else {
            match.setExact(
                    MatchField.VLAN_VID,
                    vlan.equals(VlanId.NONE) ? OFVlanVidMatch.NONE : OFVlanVidMatch.ofVlan(vlan.toShort()));
        }
    }

    private static <A extends IPAddress<A>> void encodePrefix(
            MatchField<A> field, Criterion criterion, Function<byte[], A> fromBytes, Match.Builder match) {
        IpPrefix prefix = ((IPCriterion) criterion).ip();
        byte[] address = prefix.address().toOctets();
        if (prefix.prefixLength() == address.length * Byte.SIZE) {
            match.setExact(field, fromBytes.apply(address));
        } else {
            byte[] mask = IpAddress.makeMaskPrefix(prefix.version(), prefix.prefixLength())
                    .toOctets();
            match.setMasked(field, fromBytes.apply(address), fromBytes.apply(mask));
        }
    }

    /** Throws {@link UnsupportedOperationException} for a field that these providers do not know. */
    static TrafficSelector decode(Match match) {
        TrafficSelector.Builder selector = DefaultTrafficSelector.builder();
        match.getMatchFields().forEach(field -> selector.add(decode(field, match)));
        return selector.build();
    }

    private static Criterion decode(MatchField<?> field, Match match) {
        return switch (field.id) {
            case IN_PORT -> Criteria.matchInPort(Wire.port(match.get(MatchField.IN_PORT)));
            case METADATA ->
                Criteria.matchMetadata(match.get(MatchField.METADATA).getValue().getValue());
            case ETH_SRC -> Criteria.matchEthSrc(Wire.mac(match.get(MatchField.ETH_SRC)));
            case ETH_DST -> decodeEthDst(match);
            case ETH_TYPE ->
                Criteria.matchEthType(match.get(MatchField.ETH_TYPE).getValue());
            case VLAN_VID -> Criteria.matchVlanId(decodeVlan(match));
            case IP_PROTO ->
                Criteria.matchIPProtocol(match.get(MatchField.IP_PROTO).getIpProtocolNumber());
            case IPV4_SRC -> Criteria.matchIPSrc(decodePrefix(MatchField.IPV4_SRC, IpAddress.Version.INET, match));
            case IPV4_DST -> Criteria.matchIPDst(decodePrefix(MatchField.IPV4_DST, IpAddress.Version.INET, match));
            case IPV6_SRC -> Criteria.matchIPv6Src(decodePrefix(MatchField.IPV6_SRC, IpAddress.Version.INET6, match));
            case IPV6_DST -> Criteria.matchIPv6Dst(decodePrefix(MatchField.IPV6_DST, IpAddress.Version.INET6, match));
            case ARP_OP -> Criteria.matchArpOp(match.get(MatchField.ARP_OP).getOpcode());
            case ARP_SPA ->
                Criteria.matchArpSpa(
                        Ip4Address.valueOf(match.get(MatchField.ARP_SPA).getInt()));
            case ARP_TPA ->
                Criteria.matchArpTpa(
                        Ip4Address.valueOf(match.get(MatchField.ARP_TPA).getInt()));
            case ICMPV4_TYPE ->
                Criteria.matchIcmpType(match.get(MatchField.ICMPV4_TYPE).getType());
            case ICMPV4_CODE ->
                Criteria.matchIcmpCode(match.get(MatchField.ICMPV4_CODE).getCode());
            case ICMPV6_TYPE ->
                Criteria.matchIcmpv6Type(match.get(MatchField.ICMPV6_TYPE).getValue());
            case ICMPV6_CODE ->
                Criteria.matchIcmpv6Code(match.get(MatchField.ICMPV6_CODE).getValue());
            case IPV6_ND_TARGET ->
                Criteria.matchIPv6NDTargetAddress(
                        Ip6Address.valueOf(match.get(MatchField.IPV6_ND_TARGET).getBytes()));
            case UDP_SRC ->
                Criteria.matchUdpSrc(TpPort.tpPort(match.get(MatchField.UDP_SRC).getPort()));
            case UDP_DST ->
                Criteria.matchUdpDst(TpPort.tpPort(match.get(MatchField.UDP_DST).getPort()));
            default -> throw new UnsupportedOperationException("cannot read a match on " + field.getName());
        };
    }

    private static Criterion decodeEthDst(Match match) {
        if (!match.isPartiallyMasked(MatchField.ETH_DST)) {
            return Criteria.matchEthDst(Wire.mac(match.get(MatchField.ETH_DST)));
        }
        var masked = match.getMasked(MatchField.ETH_DST);
        return Criteria.matchEthDstMasked(Wire.mac(masked.getValue()), Wire.mac(masked.getMask()));
    }

    private static VlanId decodeVlan(Match match) {
        if (match.isPartiallyMasked(MatchField.VLAN_VID)) {
            return VlanId.ANY;
        }
        OFVlanVidMatch vlan = match.get(MatchField.VLAN_VID);
        return vlan.isPresentBitSet() ? VlanId.vlanId(vlan.getVlan()) : VlanId.NONE;
    }

    private static <A extends IPAddress<A>> IpPrefix decodePrefix(
            MatchField<A> field, IpAddress.Version version, Match match) {
        if (!match.isPartiallyMasked(field)) {
            return IpAddress.valueOf(version, match.get(field).getBytes()).toIpPrefix();
        }
        Masked<A> masked = match.getMasked(field);
        if (!masked.getMask().isCidrMask()) {
            throw new UnsupportedOperationException("cannot read the mask of " + masked);
        }
        return IpPrefix.valueOf(
                version, masked.getValue().getBytes(), masked.getMask().asCidrMaskLength());
    }
}
