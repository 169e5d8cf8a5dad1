package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;

/** A sender whose frames are put on the wire as they are, so that it may do what no socket would. It answers nothing. */
final class RawSender {
    static final Mac MAC = Mac.parse("02:0e:00:00:00:01");
    private static final Duration GAP = Duration.ofMillis(10);
    private static final int UDP_HEADER = 8;

    final Address source;
    final Address group;
    private int sent;

    RawSender(String source, String group) {
        this.source = Address.parse(source);
        this.group = Address.parse(group);
    }

    IpPacket next(int ttl) {
        return UdpDatagram.of(
                        DataStream.PORT,
                        DataStream.PORT,
                        ByteBuffer.allocate(64).putInt(sent++).array())
                .toPacket(source, group, ttl);
    }

    static void put(Wire wire, Mac destination, IpPacket packet) {
        wire.lan()
                .inject(EthernetFrame.of(destination, MAC, EthernetFrame.UNTAGGED, packet)
                        .toBytes());
    }

    /** Sends a hundred packets a second. */
    void sends(Wire wire, int ttl, int packets) {
        for (int each = 0; each < packets; each++) {
            put(wire, Mac.forGroup(group), next(ttl));
            LockSupport.parkNanos(GAP.toNanos());
        }
    }

    void sendsUntilItReaches(Wire wire, Edge out) {
        int first = sent;
        Wait.until("the stream from " + wire.lan().name() + " reaches " + out.name(), () -> {
            sends(wire, 16, 10);
            return !numbersAt(out, first).isEmpty();
        });
    }

    /** Sends a hundred packets, and waits until each has left by an edge, once. */
    void deliversAll(Wire wire, Edge out) {
        int first = sent;
        sends(wire, 16, 100);
        List<Integer> expected = IntStream.range(first, sent).boxed().toList();
        Wait.until(
                "the last packet leaves by " + out.name(),
                () -> numbersAt(out, first).contains(sent - 1));
        assertThat(numbersAt(out, first)).containsExactlyInAnyOrderElementsOf(expected);
    }

    List<Frame> framesAt(Edge out) {
        return out.sent().stream()
                .filter(frame -> frame.protocol() == Frame.UDP
                        && Address.parse(frame.destination()).equals(group))
                .toList();
    }

    private List<Integer> numbersAt(Edge out, int first) {
        return framesAt(out).stream()
                .map(frame -> ByteBuffer.wrap(frame.payload()).getInt(UDP_HEADER))
                .filter(number -> number >= first)
                .toList();
    }
}
