package org.pimfabric.providers.openflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pimfabric.providers.openflow.OverTheWire.SWITCH;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.onlab.packet.Ethernet;
import org.onlab.packet.Ip4Address;
import org.onlab.packet.Ip6Address;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onlab.packet.TpPort;
import org.onlab.packet.VlanId;
import org.onosproject.core.DefaultApplicationId;
import org.onosproject.core.GroupId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultFlowRule;
import org.onosproject.net.flow.DefaultTrafficSelector;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.TrafficSelector;
import org.onosproject.net.flow.TrafficTreatment;
import org.onosproject.net.meter.MeterId;
import org.projectfloodlight.openflow.protocol.OFBadRequestCode;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModCommand;
import org.projectfloodlight.openflow.protocol.OFFlowModFailedCode;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFErrorCauseData;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

/** ONOS deletes and adds again, at every poll, a rule that reads back differently. */
class FlowMessagesTest {
    private static final MacAddress MAC = MacAddress.valueOf("02:00:00:00:00:01");
    private static final TrafficSelector ANYTHING = DefaultTrafficSelector.emptySelector();
    private static final TrafficTreatment DROP =
            DefaultTrafficTreatment.builder().build();

    static Stream<TrafficSelector> selectors() {
        return Stream.of(
                        match(),
                        match().matchInPort(PortNumber.portNumber(70_000)).matchMetadata(1L << 63),
                        match().matchVlanId(VlanId.NONE).matchEthDst(MAC),
                        match().matchVlanId(VlanId.ANY).matchEthSrc(MAC),
                        match().matchVlanId(VlanId.vlanId((short) 4094)),
                        match().matchEthDstMasked(MacAddress.IPV4_MULTICAST, MacAddress.IPV4_MULTICAST_MASK),
                        ipv4().matchIPSrc(IpPrefix.valueOf("192.0.2.1/32")).matchIPDst(IpPrefix.valueOf("224.0.0.0/4")),
                        ipv4().matchIPProtocol((byte) 1).matchIcmpType((byte) 8).matchIcmpCode((byte) 0),
                        ipv4().matchIPProtocol((byte) 17)
                                .matchUdpSrc(TpPort.tpPort(65_535))
                                .matchUdpDst(TpPort.tpPort(496)),
                        ipv6().matchIPv6Src(IpPrefix.valueOf("2001:db8::1/128"))
                                .matchIPv6Dst(IpPrefix.valueOf("ff00::/8")),
                        ipv6().matchIPv6Src(IpPrefix.valueOf("2001:db8::/96")),
                        ipv6().matchIPProtocol((byte) 58)
                                .matchIcmpv6Type((byte) 135)
                                .matchIcmpv6Code((byte) 0)
                                .matchIPv6NDTargetAddress(Ip6Address.valueOf("fe80::1")),
                        match().matchEthType(Ethernet.TYPE_ARP)
                                .matchArpOp(1)
                                .matchArpSpa(Ip4Address.valueOf("192.0.2.2"))
                                .matchArpTpa(Ip4Address.valueOf("192.0.2.1")))
                .map(TrafficSelector.Builder::build);
    }

    static Stream<TrafficTreatment> treatments() {
        return Stream.of(
                        treat().drop(),
                        treat().punt().wipeDeferred(),
                        treat().meter(MeterId.meterId(7)).punt().group(new GroupId(0x8000_0001)),
                        treat().decNwTtl()
                                .setEthSrc(MAC)
                                .setEthDst(MAC)
                                .popVlan()
                                .setOutput(PortNumber.IN_PORT),
                        treat().pushVlan().setVlanId(VlanId.vlanId((short) 10)).setOutput(PortNumber.portNumber(2)),
                        treat().deferred()
                                .setOutput(PortNumber.portNumber(2))
                                .immediate()
                                .popVlan(),
                        treat().writeMetadata(5, 0xff).transition(2))
                .map(TrafficTreatment.Builder::build);
    }

    @ParameterizedTest
    @MethodSource("selectors")
    void aMatchReadsBackUnchanged(TrafficSelector selector) {
        FlowRule rule = rule(selector, DROP);
        assertThat(polled(rule).selector()).isEqualTo(selector);
        assertThat(rule.exactMatch(polled(rule))).isTrue();
    }

    @ParameterizedTest
    @MethodSource("treatments")
    void aTreatmentReadsBackUnchanged(TrafficTreatment treatment) {
        TrafficTreatment read = polled(rule(ANYTHING, treatment)).treatment();
        assertThat(read).isEqualTo(treatment);
        assertThat(read.meters()).isEqualTo(treatment.meters());
        assertThat(read.clearedDeferred()).isEqualTo(treatment.clearedDeferred());
    }

    @Test
    void anUntaggedMatchClearsThePresentBitAndATaggedOneSetsIt() {
        assertThat(Stream.of(VlanId.NONE, VlanId.vlanId((short) 10))
                        .map(vlan -> Matches.encode(
                                        Wire.FACTORY, match().matchVlanId(vlan).build())
                                .get(MatchField.VLAN_VID)
                                .getRawVid()))
                .containsExactly((short) 0, (short) 0x100a);
    }

    @Test
    void aPuntCarriesTheWholeFrame() {
        assertThat(((OFActionOutput) Actions.output(Wire.FACTORY, PortNumber.CONTROLLER)).getMaxLen())
                .isEqualTo(0xffff);
    }

    @Test
    void aPollBringsTheCounters() {
        FlowEntry entry = polled(rule(ANYTHING, DROP));
        assertThat(List.of(entry.packets(), entry.bytes())).containsExactly(3L, 300L);
    }

    @Test
    void aDeleteNamesExactlyOneRule() {
        OFFlowMod delete = FlowMessages.delete(rule(ipv4().build(), DROP), 1);
        assertThat(delete.getCommand()).isEqualTo(OFFlowModCommand.DELETE_STRICT);
        assertThat(delete.getPriority()).isEqualTo(40_000);
        assertThat(delete.getOutPort()).isEqualTo(OFPort.ANY);
        assertThat(delete.getOutGroup()).isEqualTo(OFGroup.ANY);
    }

    @Test
    void anErrorIsLaidOnlyToTheRuleThatItQuotes() {
        FlowRule refused = rule(ipv4().build(), DROP);
        byte[] quote = Arrays.copyOf(OverTheWire.bytes(FlowMessages.add(refused, 1)), 64);
        OFErrorMsg error = Wire.FACTORY
                .errorMsgs()
                .buildFlowModFailedErrorMsg()
                .setCode(OFFlowModFailedCode.TABLE_FULL)
                .setData(OFErrorCauseData.of(quote, OFVersion.OF_13))
                .build();

        assertThat(FlowMessages.refuses(error, refused)).isTrue();
        assertThat(FlowMessages.refuses(error, rule(ipv6().build(), DROP))).isFalse();
    }

    @Test
    void asOnStockOnosABadRequestIsLaidToNoRule() {
        FlowRule refused = rule(ipv4().build(), DROP);
        OFErrorMsg error = Wire.FACTORY
                .errorMsgs()
                .buildBadRequestErrorMsg()
                .setCode(OFBadRequestCode.BAD_LEN)
                .setData(OFErrorCauseData.of(OverTheWire.bytes(FlowMessages.add(refused, 1)), OFVersion.OF_13))
                .build();

        assertThat(FlowMessages.refuses(error, refused)).isFalse();
    }

    @Test
    void asOnStockOnosADeletionInOpenFlow10IsNotStrict() {
        assertThat(Version10.delete(rule(ANYTHING, DROP), 1).getCommand()).isEqualTo(OFFlowModCommand.DELETE);
    }

    @Test
    void refusesWhatItCannotWriteInsteadOfWideningTheRule() {
        assertThatThrownBy(() -> FlowMessages.add(rule(match().matchTunnelId(1).build(), DROP), 1))
                .hasMessageContaining("TUNNEL_ID");
        assertThatThrownBy(
                        () -> FlowMessages.add(rule(ANYTHING, treat().pushMpls().build()), 1))
                .hasMessageContaining("MPLS_PUSH");
    }

    private static FlowEntry polled(FlowRule rule) {
        OFFlowMod added = OverTheWire.received(FlowMessages.add(rule, 1), OFFlowMod.class);
        return FlowMessages.entry(
                SWITCH,
                Wire.FACTORY
                        .buildFlowStatsEntry()
                        .setTableId(added.getTableId())
                        .setPriority(added.getPriority())
                        .setCookie(added.getCookie())
                        .setMatch(added.getMatch())
                        .setInstructions(added.getInstructions())
                        .setPacketCount(U64.of(3))
                        .setByteCount(U64.of(300))
                        .build());
    }

    private static FlowRule rule(TrafficSelector selector, TrafficTreatment treatment) {
        return DefaultFlowRule.builder()
                .forDevice(SWITCH)
                .forTable(1)
                .withPriority(40_000)
                .fromApp(new DefaultApplicationId(9, "test"))
                .makePermanent()
                .withSelector(selector)
                .withTreatment(treatment)
                .build();
    }

    private static TrafficSelector.Builder match() {
        return DefaultTrafficSelector.builder();
    }

    private static TrafficSelector.Builder ipv4() {
        return match().matchEthType(Ethernet.TYPE_IPV4);
    }

    private static TrafficSelector.Builder ipv6() {
        return match().matchEthType(Ethernet.TYPE_IPV6);
    }

    private static TrafficTreatment.Builder treat() {
        return DefaultTrafficTreatment.builder();
    }
}
