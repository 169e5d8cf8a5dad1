package org.pimfabric.packet.pim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.pimfabric.packet.Packets.hex;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Packets;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;

class PimCodecTest {
    private static final String IPV6_HOST = "20010db8 00000000 00000000 00000001";
    private static final String IPV6_GROUP = "ff3e0000 00000000 00000000 00000001";
    private static final Address SOURCE = Address.parse("10.0.0.1");
    private static final Address GROUP = Address.parse("232.1.1.1");

    @Test
    void aJoinWithAttributesCountsAsOneWithout() {
        String withTwo = "0101 0420 0a000001  8004 c0000207  4500";
        JoinPrune message = (JoinPrune) decode("2300 0000  0100 c0000201  0001 00d2  0100 0020 e8010101  0001 0001"
                        + withTwo + "0100 0420 0a000002")
                .value();
        assertThat(message.groups())
                .containsExactly(GroupSet.of(
                        GROUP,
                        List.of(EncodedSource.sourceTree(SOURCE)),
                        List.of(EncodedSource.sourceTree(Address.parse("10.0.0.2")))));
    }

    @Test
    void ignoresTheFlagBitsThatAreUnassigned() {
        assertThat(decode("20ff 0000").value()).isEqualTo(decode("2000 0000").value());
        String bootstrap = "0000  0001 1e40  0100 0a000001";
        assertThat(decode("247f" + bootstrap).value())
                .isEqualTo(decode("2400" + bootstrap).value());
    }

    @Test
    void readsAHelloWithNoOptions() {
        assertThat(decode("2000 0000").value()).isEqualTo(Hello.builder().build());
    }

    @Test
    void readsPastUnknownOptionsEmptyOptionsAndTrailingBytes() {
        Hello hello = (Hello) decode("2000 0000  fdec 0003 aabbcc  0001 0002 0069  0018 0000  0016 0000  ffffff")
                .value();
        assertThat(hello.holdtimeSeconds()).hasValue(105);
        assertThat(hello.bidirCapable()).isTrue();
        assertThat(hello.unknownOptions()).containsExactly(Hello.UnknownOption.of(65_004, hex("aabbcc")));
    }

    @Test
    void readsNumbersWithTheTopBitSetAsUnsigned() {
        Hello hello = (Hello)
                decode("2000 0000  0013 0004 ffffffff  0002 0004 81f4 89c4").value();
        assertThat(hello.drPriority()).hasValue(4_294_967_295L);
        assertThat(hello.lanPruneDelay()).hasValue(Hello.LanPruneDelay.of(true, 500, 35_268));
    }

    @Test
    void keepsAnIpv4HelloThatListsIpv6Addresses() {
        Hello hello = (Hello) decode("2000 0000  0018 0012 0200" + IPV6_HOST + "0018 0006 0100 0a000001")
                .value();
        assertThat(hello.addresses()).containsExactly(Address.parse("2001:db8::1"), SOURCE);
    }

    @Test
    void keepsAHelloThatListsAddressesOfAnUnknownFamily() {
        assertThat(((Hello) decode("2000 0000  0018 0004 6300 abcd").value()).unknownOptions())
                .hasSize(1);
    }

    @Test
    void ofAJoinWithMixedFamiliesKeepsTheUpstreamNeighboursFamily() {
        String ipv6Set = "0200 0080" + IPV6_GROUP + "0001 0000  0200 0480" + IPV6_HOST;
        String mixedSet = "0100 0020 e8010101  0002 0000  0200 0480" + IPV6_HOST + "0100 0420 0a000001";
        JoinPrune message = (JoinPrune) decode("2300 0000  0100 c0000201  0002 00d2" + ipv6Set + mixedSet)
                .value();
        assertThat(message.groups()).containsExactly(GroupSet.joining(GROUP, EncodedSource.sourceTree(SOURCE)));
    }

    @ParameterizedTest(name = "{1}: {2}")
    @CsvSource({
        "1000 0000, BAD_VERSION, version 1",
        "2a00 0000, UNSUPPORTED_TYPE, DF Election",
        "2f00 0000, UNKNOWN_TYPE, type 15.0",
        "2d2f 0000, UNKNOWN_TYPE, type 13.2",
        "2300 0000  0100 c0000201  0001 00d2  0100 0020 e8010101  0001 0000  0101 0420 0a000001  8002 abcd, TRUNCATED, attribute",
        "2300 0000  0100 c0000201  0001 00d2  0100 0020 e8010101  0001 0000  0102 0420 0a000001, BAD_ADDRESS, encoding 2",
        "2000 0000  0001 0004 0069, TRUNCATED, option 1",
        "2000 0000  0001 0001 69, BAD_LENGTH, Holdtime",
        "2000 0000  0018 0004 0100 0a00, TRUNCATED, secondary address",
        "2100 0000  00000000, TRUNCATED, registered packet",
        "2100 0000  40000000  45000014 00000000 00670000 0a000001 0a000002, BAD_GROUP, 10.0.0.2",
        "2100 0000  40000000  45000014 00000000 00671234 0a000001 e8010101, BAD_CHECKSUM, dummy",
        "2200 0000  0100 0018 e8010100  0100 0a000001, BAD_MASK, 232.1.1.0/24",
        "2200 0000  0100 0020 e8010101  0200" + IPV6_HOST + ", WRONG_FAMILY, 2001:db8::1",
        "2300 0000  0300 c0000201  0000 00d2, BAD_ADDRESS, family 3",
        "2300 0000  0101 c0000201  0000 00d2, BAD_ADDRESS, encoding 1",
        "2300 0000  0100 c0000201  0001 00d2  0100 0021 e8010101  0000 0000, BAD_MASK, 33",
        "2300 0000  0100 c0000201  0001 00d2  0100 0020 0a010101  0000 0000, BAD_GROUP, 10.1.1.1",
        "2300 0000  0100 c0000201  0001 00d2  0100 0020 e8010101  ffff ffff, TRUNCATED, source",
        "2300 0000  0100 c0000201  0001 00d2  0100 0020 e8010101  0001 0000  0100 0418 0a000000, BAD_MASK, 24",
        "2400 0000  0001 2140  0100 0a000001, BAD_MASK, hash mask",
        "2400 0000  0001 1e40  0100 0a000001  0100 0004 e0000000  0102 0000, BAD_FIELD, 2 of 1",
        "2400 0000  0001 1e40  0100 0a000001  0100 0004 e000, TRUNCATED, group"
    })
    void namesWhatIsWrongWithAMalformedMessage(String message, Reason reason, String detail) {
        assertThat(decode(message).reason()).isEqualTo(reason);
        assertThat(decode(message).detail()).contains(detail);
    }

    @Test
    void anIpv6ChecksumCoversTheAddressThatIsSent() {
        IpPacket sent = PimCodec.encode(Hello.builder().build(), Address.parse("fe80::1"));
        IpPacket fromAnother = IpPacket.builder(Address.parse("fe80::2"), sent.destination(), IpProtocol.PIM)
                .build(sent.payload());
        assertThat(PimCodec.decode(fromAnother).reason()).isEqualTo(Reason.BAD_CHECKSUM);
    }

    @ParameterizedTest
    @CsvSource({"IPV4, 2100 deff 00000000", "IPV6, 2100 e0fd 00000000"})
    void sendsARegisterSummedOverEightBytes(Family family, String preamble) {
        assertThat(encode(Register.of(data(family))).payload()).startsWith(hex(preamble));
    }

    @ParameterizedTest
    @EnumSource
    void acceptsARegisterSummedOverEightBytesOrAllButNoOtherWay(Family family) {
        Register register = Register.of(data(family));
        IpPacket overEight = encode(register);
        IpPacket.Builder same = IpPacket.builder(overEight.source(), overEight.destination(), IpProtocol.PIM);
        IpPacket overAll = same.buildWithChecksum(overEight.payload());
        IpPacket overTwelve = same.buildWithChecksum(overEight.payload(), 12);

        assertThat(overAll).isNotEqualTo(overEight);
        assertThat(PimCodec.decode(overEight).value()).isEqualTo(register);
        assertThat(PimCodec.decode(overAll).value()).isEqualTo(register);
        assertThat(PimCodec.decode(overTwelve).reason()).isEqualTo(Reason.BAD_CHECKSUM);
    }

    @ParameterizedTest
    @EnumSource
    void aRegisterTakesItsDataPacketsDscpAndEcn(Family family) {
        IpPacket data = data(family).withTrafficClass(0xb9);
        IpPacket register = encode(Register.of(data));
        assertThat(register).returns(46, IpPacket::dscp).returns(1, IpPacket::ecn);
        assertThat(register.length()).isEqualTo(data.length() + Register.overhead(family));
    }

    @Test
    void ofADummyIpv4HeaderReadsOnlyTheAddresses() {
        assertThat(decode("2100 0000  40000000  00001400 00000000 00000000 0a000001 e8010101")
                        .value())
                .isEqualTo(Register.probe(SOURCE, GROUP));
    }

    @Test
    void checksAnIpv6DummyPimHeaderOnlyIfItIsThere() {
        Register probe = Register.probe(Address.parse("2001:db8::1"), Address.parse("ff3e::1"));
        byte[] message = encode(probe).payload();
        byte[] without = Arrays.copyOf(message, message.length - PimMessage.HEADER_LENGTH);
        message[message.length - 1]++;

        assertThat(PimCodec.decode(Packets.pim(Family.IPV6, without)).value()).isEqualTo(probe);
        assertThat(PimCodec.decode(Packets.pim(Family.IPV6, message)).reason()).isEqualTo(Reason.BAD_CHECKSUM);
    }

    @Test
    void refusesToEncodeACountThatWouldWrap() {
        List<GroupSet> tooMany = Collections.nCopies(JoinPrune.MAX_GROUPS + 1, GroupSet.joining(GROUP));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PimCodec.encode(JoinPrune.of(SOURCE, 210, tooMany), SOURCE));
    }

    @ParameterizedTest
    @CsvSource({
        "HELLO, true, false",
        "REGISTER, false, true",
        "GRAFT, true, true",
        "GRAFT_ACK, false, true",
        "BOOTSTRAP, true, true"
    })
    void knowsWhereEachTypeMayBeSent(PimType type, boolean toAllRouters, boolean toOneRouter) {
        assertThat(type.allowsDestination(Family.IPV4.allPimRouters())).isEqualTo(toAllRouters);
        assertThat(type.allowsDestination(SOURCE)).isEqualTo(toOneRouter);
        assertThat(type.allowsDestination(GROUP)).isFalse();
    }

    private static Decoded<PimMessage> decode(String message) {
        return PimCodec.decode(Packets.pim(Family.IPV4, hex(message)));
    }

    private static IpPacket encode(Register register) {
        return PimCodec.encode(register, Packets.sender(register.group().family()));
    }

    private static IpPacket data(Family family) {
        Address group = family == Family.IPV4 ? GROUP : Address.parse("ff3e::1");
        return UdpDatagram.of(5000, 5000, hex("c0ffee")).toPacket(Packets.sender(family), group, 16);
    }
}
