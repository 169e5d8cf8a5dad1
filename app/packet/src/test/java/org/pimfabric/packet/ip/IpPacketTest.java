package org.pimfabric.packet.ip;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.packet.Packets.hex;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Reason;

class IpPacketTest {
    private static final String IPV6_ADDRESSES =
            "20010db8 00000000 00000000 00000001  ff3e0000 00000000 00000000 00000001";

    @ParameterizedTest
    @CsvSource({
        "45b90016 12344000 1011 64e7 0a000001 e8010101 abcd, 45b90016 12344000 0f11 65e7 0a000001 e8010101 abcd",
        "6b912345 0002 1110" + IPV6_ADDRESSES + "abcd, 6b912345 0002 110f" + IPV6_ADDRESSES + "abcd"
    })
    void forwardingDropsThePaddingAndChangesOnlyTheTtlAndChecksum(String arrives, String leaves) {
        IpPacket packet = IpPacket.decode(hex(arrives + "00000000")).value();
        assertThat(packet.decremented().toBytes()).isEqualTo(hex(leaves));
        assertThat(packet).returns(0xb9, IpPacket::trafficClass).returns(false, IpPacket::mayFragment);
    }

    @Test
    void aNewTrafficClassKeepsTheFlowLabel() {
        IpPacket packet =
                IpPacket.decode(hex("6b912345 0000 1110" + IPV6_ADDRESSES)).value();
        assertThat(packet.withTrafficClass(0x03).toBytes()).startsWith(hex("60312345"));
    }

    @ParameterizedTest
    @CsvSource({
        "4800 0021 00000000 0102 0000 0a000001 e0000016  01 070304 94040000 00000000  22, 2",
        "60000000 0019 0001" + IPV6_ADDRESSES + "3c00 00 05020000 00  2c00 0104 00000000  3a00 0000 00000001  22, 58"
    })
    void findsRouterAlertAndThePayloadAmongOtherOptionsAndHeaders(String bytes, int protocol) {
        IpPacket packet = IpPacket.decode(IpPacket.seal(hex(bytes)).toBytes()).value();
        assertThat(packet).matches(IpPacket::hasRouterAlert).returns(protocol, IpPacket::protocol);
        assertThat(packet.wholePayload()).containsExactly(0x22);
    }

    @ParameterizedTest(name = "{1}: {2}")
    @CsvSource({
        "'', TRUNCATED, version",
        "55000014, BAD_VERSION, version 5",
        "44000014, BAD_LENGTH, header length 16",
        "45000014 00000000 1011 0000 0a000001 e8010101, BAD_CHECKSUM, IPv4 header",
        "45b90016 12344000 1011 64e7 0a000001 e8010101 ab, TRUNCATED, 21 of",
        "45000010 00000000 1011 b7da 0a000001 e8010101, BAD_LENGTH, 16 bytes",
        "46000018 00000000 1011 0000 0a000001 e8010101 94000000, BAD_LENGTH, option 148",
        "60000000 0008 0001" + IPV6_ADDRESSES + "3a01 05020000 0100, TRUNCATED, extension header",
        "60000000 0010 3c01" + IPV6_ADDRESSES + "0000 0104 00000000  3a00 0104 00000000, BAD_FIELD, not the first",
        "60000000 0010 2c01" + IPV6_ADDRESSES + "6700 fff8 00000001  00000000 00000000, BAD_LENGTH, beyond"
    })
    void namesWhatIsWrongWithAMalformedPacket(String bytes, Reason reason, String detail) {
        assertThat(IpPacket.decode(hex(bytes)).reason()).isEqualTo(reason);
        assertThat(IpPacket.decode(hex(bytes)).detail()).contains(detail);
    }

    @Test
    void aFrameIgnoresThePriorityInItsTagAndHoldsOnlyTheFamilyOfItsEtherType() {
        EthernetFrame frame = EthernetFrame.decode(
                        hex("333300000001 020000000001 8100 e064 0800  60000000 0000 1110" + IPV6_ADDRESSES))
                .value();
        assertThat(frame.vlan()).isEqualTo(100);
        assertThat(frame.ipPacket().reason()).isEqualTo(Reason.BAD_VERSION);
    }

    @Test
    void derivesALinkLocalAddressAndItsSolicitedNodeGroupFromAMac() {
        Address linkLocal = Ndp.linkLocalAddress(Mac.parse("34:56:78:9a:bc:de"));
        assertThat(linkLocal).hasToString("fe80::3656:78ff:fe9a:bcde");
        assertThat(Ndp.solicitedNodeGroup(linkLocal)).hasToString("ff02::1:ff9a:bcde");
    }

    @ParameterizedTest
    @CsvSource({"10.0.0.1, 232.1.1.1, 576", "2001:db8::1, ff3e::1, 1280"})
    void aTooBigErrorQuotesAsMuchAsItMay(String source, String group, int longestError) {
        IpPacket offender =
                UdpDatagram.of(1, 2, new byte[1400]).toPacket(Address.parse(source), Address.parse(group), 9);
        IpPacket error = TooBig.encode(Address.parse(source), offender, 1300);
        assertThat(error.length()).isEqualTo(longestError);
        assertThat(TooBig.decode(error).value().mtu()).isEqualTo(1300);
        assertThat(offender.toBytes())
                .startsWith(TooBig.decode(error).value().offender().toBytes());
    }
}
