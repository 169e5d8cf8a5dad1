package org.pimfabric.tools.decode;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.tools.decode.CaptureFiles.ETHERNET;
import static org.pimfabric.tools.decode.CaptureFiles.RAW_IP;
import static org.pimfabric.tools.decode.CaptureFiles.frame;
import static org.pimfabric.tools.decode.CaptureFiles.hex;
import static org.pimfabric.tools.decode.CaptureFiles.interfaceBlock;
import static org.pimfabric.tools.decode.CaptureFiles.join;
import static org.pimfabric.tools.decode.CaptureFiles.packetBlock;
import static org.pimfabric.tools.decode.CaptureFiles.pcap;
import static org.pimfabric.tools.decode.CaptureFiles.section;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.Register;

class DecodeCommandTest {
    private static final Address ROUTER = Address.parse("192.0.2.2");
    private static final Address GROUP = Address.parse("239.1.1.1");
    private static final IpPacket DATA = UdpDatagram.of(1, 2, new byte[2000]).toPacket(ROUTER, GROUP, 16);
    private static final IpPacket DONE =
            MembershipCodec.encode(Leave.of(Address.parse("FF05:0::00AB")), Address.parse("fe80::2"));
    private static final IpPacket JOIN = PimCodec.encode(
            JoinPrune.of(
                    Address.parse("192.0.2.1"),
                    210,
                    List.of(JoinPrune.GroupSet.joining(GROUP, EncodedSource.sharedTree(Address.parse("203.0.113.1"))))),
            ROUTER);

    @TempDir
    Path directory;

    @Test
    void printsOneObjectAMessageAndCountsTheOtherFramesToo() throws IOException {
        DecodeRun run = decode(pcap(ETHERNET, List.of(frame(DATA), new byte[3], frame(DONE))));
        assertThat(run).isEqualTo(new DecodeRun(0, """
                {"frame":3,"time":"1970-01-01T00:00:01.500Z","protocol":"mld","type":132,"from":"fe80::2",\
                "to":"ff02::2","ipTtl":1,"routerAlert":true,"version":1,"name":"done","group":"ff05::ab"}
                """, ""));
    }

    @Test
    void printsTextForPeople() throws IOException {
        Path file = write(pcap(ETHERNET, List.of(frame(JOIN), frame(pim("2300 0000")), frame(pim("2a00 0000")))));
        assertThat(DecodeRun.of(file.toString()).out().replace("1970-01-01T00:00:01.500Z ", ""))
                .isEqualTo("""
                1 192.0.2.2 > 224.0.0.13 PIMv2 join-prune ipTtl=1 upstream=192.0.2.1 holdtimeSeconds=210
                    group 239.1.1.1 maskLength=32
                        join source=203.0.113.1 sparse wildcard rpt
                2 192.0.2.2 > 224.0.0.13 PIM type 3 ERROR truncated: no room for the upstream neighbour \
                (bytes needed 2, left 0)
                3 192.0.2.2 > 224.0.0.13 PIM type 10 ignored: DF Election (BIDIR-PIM, RFC 5015)
                """);
    }

    @Test
    void reportsMalformedMessagesAndGoesOn() throws IOException {
        byte[] badPimChecksum = JOIN.toBytes();
        badPimChecksum[30]++;
        byte[] badIpChecksum = JOIN.toBytes();
        badIpChecksum[10]++;
        byte[] halfAnIpHeader = Arrays.copyOf(JOIN.toBytes(), 12);

        DecodeRun run = decode(pcap(RAW_IP, List.of(badPimChecksum, badIpChecksum, halfAnIpHeader, JOIN.toBytes())));

        assertThat(run.status()).isZero();
        assertThat(run.column("type")).containsExactly("3", "3", "", "3");
        assertThat(run.column("error"))
                .containsExactly(
                        "bad-checksum: the PIM checksum is wrong",
                        "bad-checksum: the IPv4 header checksum is wrong",
                        "truncated: no room for the IP source (bytes needed 4, left 0)",
                        "");
    }

    @Test
    void readsAPacketWhoseIpChecksumWasLeftToTheNetworkCard() throws IOException {
        byte[] offloaded = JOIN.toBytes();
        Arrays.fill(offloaded, 10, 12, (byte) 0);
        assertThat(decode(pcap(RAW_IP, List.of(offloaded))).column("name")).containsExactly("join-prune");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "802.1Q, 1, 01005e00000d 020000000001 8100 a064 0800, [100]",
        "QinQ, 1, 01005e00000d 020000000001 88a8 0007 8100 0064 0800, '[7,100]'",
        "Linux cooked, 113, 0002 0001 0006 0200000000010000 0800, []",
        "Linux cooked v2, 276, 0800 0000 00000002 0001 02 06 0200000000010000, []",
        "loopback, 0, 02000000, []",
        "IPv4, 228, '', []"
    })
    void seesThroughLinkHeaders(String name, int linkType, String header, String vlans) throws IOException {
        DecodeRun run = decode(pcap(linkType, List.of(join(hex(header), JOIN.toBytes()))));
        assertThat(run.column("name")).containsExactly("join-prune");
        assertThat(run.messages().get(0).withArray("vlans").toString()).isEqualTo(vlans);
    }

    @Test
    void readsBigEndianNanosecondAndGzippedPcapAlike() throws IOException {
        byte[] plain = pcap(ETHERNET, List.of(frame(JOIN)));
        ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(gzipped)) {
            out.write(plain);
        }
        DecodeRun expected = decode(plain);
        assertThat(expected.messages()).hasSize(1);
        assertThat(decode(pcap(BIG_ENDIAN, true, ETHERNET, 9999, List.of(frame(JOIN)))))
                .isEqualTo(expected);
        assertThat(decode(gzipped.toByteArray())).isEqualTo(expected);
    }

    @Test
    void readsPcapngWithSeveralSectionsAndLinkTypes() throws IOException {
        DecodeRun run = decode(mixedPcapng());
        assertThat(run.column("frame")).containsExactly("1", "2", "3");
        assertThat(run.column("name")).containsExactly("done", "join-prune", "join-prune");
        assertThat(run.column("time")).containsExactly("1970-01-01T00:00:01.500Z", "1970-01-01T00:00:01.500Z", "");
    }

    @Test
    void printsAFragmentedMessageAtItsLastFragmentAndReportsOneThatNeverCompletes() throws IOException {
        IpPacket register = PimCodec.encode(Register.of(DATA), ROUTER, Address.parse("203.0.113.1"));
        Stream<IpPacket> fragments = Stream.concat(
                Fragments.splitAtSource(register, 1500, 1).stream(),
                Fragments.splitAtSource(register, 1500, 2).stream().limit(1));

        DecodeRun run = decode(pcap(ETHERNET, fragments.map(CaptureFiles::frame).toList()));

        assertThat(run.column("frame")).containsExactly("2", "3");
        assertThat(run.column("dataLength")).containsExactly("2028", "");
        assertThat(run.column("error")).containsExactly("", "fragment: fragments are missing");
    }

    @Test
    void blamesTheCaptureForAFrameThatItCut() throws IOException {
        assertThat(decode(pcap(LITTLE_ENDIAN, false, ETHERNET, 40, List.of(frame(JOIN))))
                        .column("error"))
                .containsExactly("truncated: the capture kept only 40 of the frame's 68 bytes");
    }

    @Test
    void printsWhatAFileThatIsCutShortHoldsAndThenFails() throws IOException {
        byte[] whole = pcap(ETHERNET, List.of(frame(JOIN), frame(JOIN)));
        DecodeRun run = decode(Arrays.copyOf(whole, whole.length - 1));
        assertThat(run.column("frame")).containsExactly("1");
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("cut short after frame 1");
    }

    @Test
    void namesTheCauseWhenAFileCannotBeRead() throws IOException {
        assertFails(DecodeRun.json(directory.resolve("absent.pcap")), "absent.pcap: no such file");
        assertFails(DecodeRun.json(directory), "a directory");
        assertFails(decode(new byte[0]), "the file is empty");
        assertFails(decode("{\"ports\": {}}".getBytes()), "not a pcap or pcapng file");
        assertFails(decode(pcap(127, List.of(frame(JOIN)))), "link type [127]");
        assertFails(decode(join(section(BIG_ENDIAN), packetBlock(BIG_ENDIAN, 0, frame(JOIN)))), "interface 0");
    }

    @Test
    void saysSoWhenThereIsNothingToPrint() throws IOException {
        DecodeRun run = decode(pcap(ETHERNET, List.of(frame(DATA))));
        assertThat(run).returns(0, DecodeRun::status).returns("", DecodeRun::out);
        assertThat(run.err()).contains("no PIM, IGMP or MLD message");
    }

    @Test
    void aDamagedFileNeverGivesAStackTrace() throws IOException {
        Random random = new Random(1);
        for (int i = 0; i < 300; i++) {
            byte[] file = i % 2 == 0 ? mixedPcapng() : pcap(ETHERNET, List.of(frame(DONE), frame(JOIN)));
            random.ints(3, 0, file.length).forEach(position -> file[position] = (byte) random.nextInt());
            assertThat(decode(file).err()).matches("(pimfabric decode: .*\n)?");
        }
    }

    private static byte[] mixedPcapng() {
        return join(
                section(LITTLE_ENDIAN),
                interfaceBlock(LITTLE_ENDIAN, ETHERNET),
                interfaceBlock(LITTLE_ENDIAN, RAW_IP),
                packetBlock(LITTLE_ENDIAN, 1, DONE.toBytes()),
                CaptureFiles.block(LITTLE_ENDIAN, 4, new byte[4]),
                packetBlock(LITTLE_ENDIAN, 0, frame(JOIN)),
                section(BIG_ENDIAN),
                interfaceBlock(BIG_ENDIAN, RAW_IP),
                CaptureFiles.simplePacketBlock(BIG_ENDIAN, JOIN.toBytes()));
    }

    private static IpPacket pim(String message) {
        return IpPacket.builder(ROUTER, JOIN.destination(), IpProtocol.PIM).buildWithChecksum(hex(message));
    }

    private static void assertFails(DecodeRun run, String cause) {
        assertThat(run).returns(1, DecodeRun::status).returns("", DecodeRun::out);
        assertThat(run.err()).contains(cause).hasLineCount(1);
    }

    private DecodeRun decode(byte[] capture) throws IOException {
        return DecodeRun.json(write(capture));
    }

    private Path write(byte[] capture) throws IOException {
        return Files.write(directory.resolve("a capture.pcap"), capture);
    }
}
