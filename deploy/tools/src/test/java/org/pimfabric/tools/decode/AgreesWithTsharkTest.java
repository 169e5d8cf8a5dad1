package org.pimfabric.tools.decode;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Family;

/** Wireshark as an independent judge of what we read and of what we write. */
class AgreesWithTsharkTest {
    /** Real routers' packets, kept beside the repository and not in it. */
    private static final Path CAPTURES =
            Path.of("../../../shared/captures").toAbsolutePath().normalize();

    private static final String MESSAGES = "pim || igmp || rgmp || icmpv6.type in {130, 131, 132, 143}";
    private static final String ASSORTMENT = "tcpdump-pim-packet-assortment.pcap";

    @Test
    void decodeReadsRealCapturesAsTsharkDoes() throws Exception {
        List<String> refused = new ArrayList<>();
        int compared = 0;
        for (Path capture : captures()) {
            for (JsonNode message : assertAgreement(capture)) {
                if (message.has("error")) {
                    String reason = message.path("error").asText().split(":")[0];
                    refused.add(capture.getFileName() + " " + message.path("frame") + " " + reason);
                } else if (!message.has("ignored")) {
                    compared++;
                }
            }
        }
        System.out.println("decode agrees with tshark on " + compared + " captured messages");
        assertThat(compared).isPositive();
        // tshark marks these checksums too. It passes frames 110 and 228, but they are Grafts with nothing in them.
        assertThat(refused)
                .containsExactly(
                        ASSORTMENT + " 110 truncated",
                        ASSORTMENT + " 151 bad-checksum",
                        ASSORTMENT + " 196 bad-checksum",
                        ASSORTMENT + " 206 bad-checksum",
                        ASSORTMENT + " 228 truncated");
    }

    @ParameterizedTest
    @EnumSource
    void tsharkFindsNothingWrongInAnythingWeEncodeAndReadsItAsWeDo(Family family, @TempDir Path directory)
            throws Exception {
        List<byte[]> frames = new EveryMessage(family)
                .packets().stream().map(CaptureFiles::frame).toList();
        Path capture = Files.write(directory.resolve("ours.pcap"), CaptureFiles.pcap(CaptureFiles.ETHERNET, frames));

        assertThat(Tshark.read(capture, "frame")).hasSameSizeAs(frames).allSatisfy(frame -> {
            // An IPv4 Graft must have TTL 1 (RFC 3973 4.7), which tshark remarks on in any unicast packet.
            assertThat(frame.all("_ws.expert.message"))
                    .as("remarks on frame " + frame.first("frame.number"))
                    .isSubsetOf(
                            frame.first("pim.type").matches("6|7") ? List.of("\"Time To Live\" only 1") : List.of());
        });
        List<JsonNode> messages = assertAgreement(capture);
        assertThat(messages).noneMatch(message -> message.has("error") || message.has("ignored"));
        assertThat(messages)
                .filteredOn(message -> message.path("protocol").asText().equals("pim"))
                .map(message -> message.path("type").asInt())
                .hasSameElementsAs(IntStream.rangeClosed(0, 9).boxed().toList());
    }

    /** Both find messages in the same frames, and the same fields in each that we accept. Returns our reading. */
    private static List<JsonNode> assertAgreement(Path capture) throws Exception {
        DecodeRun run = DecodeRun.json(capture);
        List<JsonNode> ours = run.messages();
        List<Tshark.Frame> theirs = Tshark.read(capture, MESSAGES);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.column("frame"))
                .as("frames of " + capture)
                .isEqualTo(theirs.stream()
                        .map(frame -> frame.first("frame.number"))
                        .toList());
        for (int i = 0; i < ours.size(); i++) {
            JsonNode message = ours.get(i);
            if (message.has("ignored")) {
                assertThat(message.path("type").asInt()).as("%s", message).isIn(10, 0x14, 0x1f, 0xff);
            } else if (!message.has("error")) {
                FieldComparison.assertAgree(message, theirs.get(i));
            }
        }
        return ours;
    }

    private static List<Path> captures() throws IOException {
        if (!Files.isDirectory(CAPTURES)) {
            return Tshark.skipLoudly("decode was not run on real routers' captures: there is no " + CAPTURES);
        }
        try (Stream<Path> files = Files.list(CAPTURES)) {
            return files.filter(file -> file.toString().matches(".*\\.pcap(ng)?"))
                    .sorted()
                    .toList();
        }
    }
}
