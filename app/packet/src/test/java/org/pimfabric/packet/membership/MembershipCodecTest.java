package org.pimfabric.packet.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.packet.Packets.hex;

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

class MembershipCodecTest {
    private static final String ANY_IPV6 = "00000000 00000000 00000000 00000000";

    @ParameterizedTest
    @CsvSource({
        "IPV4, 1100 0000 0a0b0c0d, IGMPv1, 10000",
        "IPV4, 11ff 0000 00000000, IGMPv2, 25500",
        "IPV4, 1100 0000 00000000 027d 0000, IGMPv3, 0",
        "IPV4, 1180 0000 00000000 027d 0000, IGMPv3, 12800",
        "IPV4, 11ff 0000 00000000 027d 0000 deadbeef, IGMPv3, 3174400",
        "IPV6, 8200 0000 ffff 0000" + ANY_IPV6 + ", MLDv1, 65535",
        "IPV6, 8200 0000 8001 0000" + ANY_IPV6 + "027d 0000, MLDv2, 32776",
        "IPV6, 8200 0000 ffff 0000" + ANY_IPV6 + "027d 0000, MLDv2, 8387584"
    })
    void aQuerysLengthTellsItsVersionAndHowToReadItsTime(Family family, String message, String version, long millis) {
        Query query = (Query) decode(family, message).value();
        assertThat(query.version().label(family)).isEqualTo(version);
        assertThat(query.maxResponseMillis()).isEqualTo(millis);
        assertThat(query.isGeneral()).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void everyTimeCodeStandsForOneTimeAndRoundsToItsNeighbours(TimeCode field) {
        int codes = field == TimeCode.MLD_MAX_RESPONSE ? 1 << 16 : 1 << 8;
        for (int code = 1; code < codes; code++) {
            long millis = field.toMillis(code);
            assertThat(List.of(field.floor(millis), field.ceiling(millis), field.floor(millis - 1) + 1))
                    .containsOnly(code);
            assertThat(field.ceiling(millis + 1)).isEqualTo(Math.min(code + 1, codes - 1));
        }
        assertThat(field.floor(Long.MAX_VALUE)).isEqualTo(codes - 1);
    }

    @Test
    void roundsTheResponseTimeDownTheIntervalUpAndAHighRobustnessToZero() {
        Address any = Family.IPV4.unspecified();
        assertThat(asReceived(Query.of(any, List.of(), 13_000, false, 8, 130_000)))
                .isEqualTo(Query.of(any, List.of(), 12_800, false, 0, 136_000));
    }

    @Test
    void anIgmpv2QueryWithATinyResponseTimeDoesNotTurnIntoIgmpv1() {
        assertThat(asReceived(Query.older(Version.V2, Family.IPV4.unspecified(), 10))
                        .version())
                .isEqualTo(Version.V2);
    }

    @Test
    void aReportSurvivesUnknownRecordsAuxiliaryDataAndUnicastGroups() {
        String records = "0700 0000 e8010101" + "0200 0000 0a000001" + "0501 0001 e8010102 0a000001 deadbeef";
        Report report = (Report)
                decode(Family.IPV4, "2200 0000 0000 0003" + records + "ff").value();
        assertThat(report.records())
                .containsExactly(
                        GroupRecord.of(RecordType.ALLOW, Address.parse("232.1.1.2"), Address.parse("10.0.0.1")));
        assertThat(report.ignoredRecords()).isEqualTo(2);
    }

    @ParameterizedTest(name = "{2}: {3}")
    @CsvSource({
        "IPV4, 1600 0000 e801, TRUNCATED, group",
        "IPV4, 1600 0000 0a000001, BAD_GROUP, 10.0.0.1",
        "IPV4, 1164 0000 00000000 02, BAD_LENGTH, 9 bytes",
        "IPV4, 1164 0000 00000000 027d 0001 0a000001, BAD_GROUP, general query",
        "IPV4, 1164 0000 e8010101 027d 0002 0a000001, TRUNCATED, source",
        "IPV4, 2200 0000 0000 0002  0200 0000 e8010101, TRUNCATED, record type",
        "IPV4, 2200 0000 0000 0001  0201 0000 e8010101, TRUNCATED, auxiliary",
        "IPV4, 1300 0000 00000000, UNSUPPORTED_TYPE, DVMRP",
        "IPV4, 9900 0000 00000000, UNKNOWN_TYPE, 153",
        "IPV6, 8200 0000 2710 0000" + ANY_IPV6 + "027d, BAD_LENGTH, 26 bytes",
        "IPV6, 8300 0000 0000 0000" + ANY_IPV6 + ", BAD_GROUP, ::",
        "IPV6, 8000 0000 00000000, UNKNOWN_TYPE, neither"
    })
    void namesWhatIsWrongWithAMalformedMessage(Family family, String message, Reason reason, String detail) {
        assertThat(decode(family, message).reason()).isEqualTo(reason);
        assertThat(decode(family, message).detail()).contains(detail);
    }

    @Test
    void acceptsAChecksumWhoseCarryFoldsTwiceAndRefusesAWrongOne() {
        Address group = Address.parse("239.1.250.254");
        IpPacket.Builder packet = IpPacket.builder(Packets.sender(Family.IPV4), group, IpProtocol.IGMP);
        assertThat(MembershipCodec.decode(packet.build(hex("1600 fffe ef01fafe")))
                        .value())
                .isEqualTo(OlderReport.of(Version.V2, group));
        assertThat(MembershipCodec.decode(packet.build(hex("1600 ffff ef01fafe")))
                        .reason())
                .isEqualTo(Reason.BAD_CHECKSUM);
    }

    @ParameterizedTest
    @CsvSource({
        "239.1.1.1, 224.0.0.1 239.1.1.1 239.1.1.1 224.0.0.2 224.0.0.22",
        "ff05::5, ff02::1 ff05::5 ff05::5 ff02::2 ff02::16"
    })
    void sendsEachMessageToItsOwnGroup(String groupText, String destinations) {
        Address group = Address.parse(groupText);
        List<MembershipMessage> messages = List.of(
                Query.older(Version.V2, group.family().unspecified(), 1000),
                Query.older(Version.V2, group, 1000),
                OlderReport.of(Version.V2, group),
                Leave.of(group),
                Report.of());
        assertThat(messages)
                .map(message -> MembershipCodec.encode(message, Packets.sender(group.family())))
                .map(packet -> packet.destination().toString())
                .containsExactly(destinations.split(" "));
    }

    @ParameterizedTest
    @EnumSource
    void theFullestQueryFillsTheMtu(Family family) {
        List<Address> sources = Collections.nCopies(Query.maxSources(family, 1500), Packets.sender(family));
        Query query = Query.of(family.allNodes(), sources, 1000, false, 2, 125_000);
        assertThat(MembershipCodec.encode(query, Packets.sender(family)).length())
                .isBetween(1501 - family.bytes(), 1500);
    }

    private static Decoded<MembershipMessage> decode(Family family, String message) {
        return MembershipCodec.decode(Packets.membership(family, hex(message)));
    }

    private static MembershipMessage asReceived(Query query) {
        return MembershipCodec.decode(MembershipCodec.encode(query, Packets.sender(Family.IPV4)))
                .value();
    }
}
