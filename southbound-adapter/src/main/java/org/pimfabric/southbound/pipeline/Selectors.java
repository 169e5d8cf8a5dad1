package org.pimfabric.southbound.pipeline;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.Ip6Address;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.VlanId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.TrafficSelector;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;

/** The planner's matches, and the values in them, as ONOS's types. */
final class Selectors {
    private Selectors() {}

    /** Each pipeline has its own way to match the VLAN. */
    static TrafficSelector.Builder allButVlan(Match match) {
        TrafficSelector.Builder selector = DefaultTrafficSelector.builder();
        ifSet(match.inPort(), port -> selector.matchInPort(port(port)));
        ifSet(match.metadata(), selector::matchMetadata);
        ifSet(match.destinationMac(), mac -> selector.matchEthDst(mac(mac)));
        ifSet(match.etherType(), type -> selector.matchEthType(type.shortValue()));
        ifSet(match.protocol(), protocol -> selector.matchIPProtocol(protocol.byteValue()));
        if (Integer.valueOf(Match.IPV6).equals(match.etherType())) {
            ifSet(match.source(), source -> selector.matchIPv6Src(prefix(Prefix.host(source))));
            ifSet(match.destination(), range -> selector.matchIPv6Dst(prefix(range)));
            ifSet(match.icmpType(), type -> selector.matchIcmpv6Type(type.byteValue()));
            ifSet(match.icmpCode(), code -> selector.matchIcmpv6Code(code.byteValue()));
            ifSet(match.target(), target -> selector.matchIPv6NDTargetAddress(Ip6Address.valueOf(target.toBytes())));
        } else {
            ifSet(match.source(), source -> selector.matchIPSrc(prefix(Prefix.host(source))));
            ifSet(match.destination(), range -> selector.matchIPDst(prefix(range)));
            ifSet(match.icmpType(), type -> selector.matchIcmpType(type.byteValue()));
            ifSet(match.icmpCode(), code -> selector.matchIcmpCode(code.byteValue()));
            ifSet(match.target(), target -> selector.matchArpTpa(Ip4Address.valueOf(target.toBytes())));
        }
        return selector;
    }

    static PortNumber port(long number) {
        if (number == Bucket.NORMAL) {
            return PortNumber.NORMAL;
        }
        return number == Bucket.IN_PORT ? PortNumber.IN_PORT : PortNumber.portNumber(number);
    }

    static MacAddress mac(Mac mac) {
        return MacAddress.valueOf(mac.toBytes());
    }

    static VlanId vlan(int vlan) {
        return vlan == Match.UNTAGGED ? VlanId.NONE : VlanId.vlanId((short) (vlan == Match.PRIORITY_TAGGED ? 0 : vlan));
    }

    private static IpPrefix prefix(Prefix prefix) {
        Address address = prefix.address();
        IpAddress.Version version = address.family() == Family.IPV4 ? IpAddress.Version.INET : IpAddress.Version.INET6;
        return IpPrefix.valueOf(version, address.toBytes(), prefix.length());
    }

    static <T> void ifSet(@Nullable T value, Consumer<T> use) {
        if (value != null) {
            use.accept(value);
        }
    }
}
