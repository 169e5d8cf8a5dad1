package org.pimfabric.router.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.rig.Host;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.rig.Sent;

/**
 * Seven minutes between two Cisco routers: 10.0.0.1 floods a stream every three minutes, and 10.0.0.2 prunes it. The
 * router takes the place of each in turn.
 */
class CiscoCaptureTest {
    private static final Path CAPTURE = Path.of("../../../shared/captures/tcpdump-PIM-DM_pruning.pcap");
    private static final Address SOURCE = Address.parse("172.16.40.10");
    private static final Address GROUP = Address.parse("239.123.123.123");

    private record Captured(long time, IpPacket packet) {}

    private final Rig rig = new Rig(Family.IPV4);
    private List<Captured> capture;

    @BeforeEach
    void readTheCapture() throws IOException {
        if (!Files.exists(CAPTURE)) {
            System.err.println("SKIPPED: the replay of a Cisco router needs "
                    + CAPTURE.toAbsolutePath().normalize());
        }
        assumeTrue(Files.exists(CAPTURE), "the capture is absent");
        capture = read(ByteBuffer.wrap(Files.readAllBytes(CAPTURE)));
        rig.configure(config -> config.denseGroups(List.of(Prefix.host(GROUP))));
    }

    /** The Cisco router also answered the second flood, but that falls within RFC 3973's Prune Limit of 210 s. */
    @Test
    void downstreamItPrunesTheFirstAndThirdFloodsInCiscosWords() {
        Lan link = rig.lan("link", "10.0.0.2");
        Peer cisco = link.peer("10.0.0.1");
        rig.route("172.16.40.0/24", cisco);
        for (Captured each : capture) {
            rig.clock.advance(each.time() - rig.clock.now());
            if (!each.packet().source().equals(link.address())) {
                cisco.sends(each.packet());
            }
        }
        PimMessage ciscosPrune = PimCodec.decode(capture.get(3).packet()).value();
        assertThat(link.sent(JoinPrune.class))
                .extracting(sent -> sent.time() / 1_000, Sent::message)
                .containsExactly(tuple(28L, ciscosPrune), tuple(389L, ciscosPrune));
        assertThat(rig.drops(link)).isEmpty();
    }

    @Test
    void upstreamItStopsAtCiscosFirstPruneAndIsKeptStoppedByTheOthers() {
        Lan link = rig.lan("link", "10.0.0.1");
        Peer cisco = link.peer("10.0.0.2");
        Host source = rig.lan("studio", "172.16.40.1").host(SOURCE.toString());
        for (Captured each : capture) {
            rig.clock.advance(each.time() - rig.clock.now());
            if (each.packet().source().equals(SOURCE)) {
                source.sends(each.packet());
            } else if (each.packet().source().equals(cisco.address())) {
                cisco.sends(each.packet());
            }
        }
        assertThat(link.data()).containsExactly(capture.get(2).packet().decremented());
        assertThat(rig.drops(link)).isEmpty();
    }

    /** Reads a pcap file of Ethernet frames, with times in milliseconds from the first. */
    private static List<Captured> read(ByteBuffer file) {
        file.order(file.getInt(0) == 0xa1b2c3d4 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
                .position(24);
        long start = file.getInt(24) * 1_000L + file.getInt(28) / 1_000;
        List<Captured> packets = new ArrayList<>();
        while (file.hasRemaining()) {
            long time = file.getInt() * 1_000L + file.getInt() / 1_000;
            byte[] frame = new byte[file.getInt()];
            file.position(file.position() + Integer.BYTES).get(frame);
            packets.add(new Captured(
                    time - start,
                    EthernetFrame.decode(frame).then(EthernetFrame::ipPacket).value()));
        }
        return packets;
    }
}
