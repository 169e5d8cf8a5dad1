package org.pimfabric.lab;

import static java.util.stream.Collectors.toSet;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.MulticastSocket;
import org.pimfabric.lab.os.Wait;

/** A host's socket that has joined a group. The kernel speaks IGMP or MLD for it. */
public final class Receiver {
    /** Packets are judged once this many later ones have been sent, so that stragglers and copies count. */
    private static final int GRACE = 30;

    private final Host host;
    private final MulticastSocket socket;
    private final Map<Integer, Tally> tallies = new HashMap<>();
    private final Thread reader;
    private volatile boolean left;

    private record Tally(BitSet once, BitSet again) {}

    Receiver(Host host, MulticastSocket socket) {
        this.host = host;
        this.socket = socket;
        reader = Io.spawn("receiver " + host.name(), () -> {
            byte[] buffer = new byte[Stamp.BYTES];
            while (!left) {
                if (socket.receive(buffer) == buffer.length) {
                    Stamp.read(ByteBuffer.wrap(buffer), 0).ifPresent(this::count);
                }
            }
        });
    }

    public Host host() {
        return host;
    }

    /** Excludes one source from an any-source membership. */
    public Receiver blocks(String source) {
        socket.block(source);
        return this;
    }

    public void leaves() {
        if (!left) {
            left = true;
            socket.stopReceiving();
            Io.run(reader::join);
            socket.close();
        }
    }

    /** Waits for a packet of the stream that is sent from now on. */
    public Receiver awaits(DataStream stream) {
        int now = stream.sent();
        Wait.until(host.name() + " receives " + stream, () -> newest(stream) >= now);
        return this;
    }

    /** Waits until a second's worth of the usual stream in a row has arrived, each packet once. */
    public Receiver awaitsSteady(DataStream stream) {
        int now = stream.sent();
        int run = DataStream.Shape.USUAL.perSecond();
        Wait.until(host.name() + " receives " + stream + " steadily", () -> {
            int first = newest(stream) - run;
            return first >= now
                    && numbers(first, run, n -> copies(stream, n) != 1).isEmpty();
        });
        return this;
    }

    /** How many different packets of the stream have arrived. */
    public synchronized int received(DataStream stream) {
        return tally(stream.id()).once().cardinality();
    }

    public Delivery got(Packets packets) {
        DataStream stream = packets.stream();
        int end = packets.first() + packets.count();
        if (!stream.isStopped()) {
            stream.from(end, GRACE);
            // On a busy machine the network may lag behind the sender, but only a stream that flows can be waited for.
            Wait.until(
                    host.name() + " has caught up with " + stream,
                    () -> newest(stream) >= end || stream.sent() > end + 10 * GRACE);
        }
        List<Frame> frames = host.lan().carried(packets);
        List<Integer> lost = numbers(packets.first(), packets.count(), n -> copies(stream, n) == 0);
        return new Delivery(
                packets.count() - lost.size(),
                lost,
                numbers(packets.first(), packets.count(), n -> copies(stream, n) > 1),
                frames.stream().map(Frame::ttl).collect(toSet()),
                frames.stream().map(Frame::sourceMac).collect(toSet()));
    }

    private static List<Integer> numbers(int first, int count, IntPredicate wanted) {
        return IntStream.range(first, first + count).filter(wanted).boxed().toList();
    }

    /** 0, 1, or 2 for any more. */
    private synchronized int copies(DataStream stream, int number) {
        Tally tally = tally(stream.id());
        return tally.again().get(number) ? 2 : tally.once().get(number) ? 1 : 0;
    }

    private synchronized int newest(DataStream stream) {
        return tally(stream.id()).once().length() - 1;
    }

    private synchronized void count(Stamp stamp) {
        Tally tally = tally(stamp.stream());
        (tally.once().get(stamp.number()) ? tally.again() : tally.once()).set(stamp.number());
    }

    private Tally tally(int stream) {
        return tallies.computeIfAbsent(stream, id -> new Tally(new BitSet(), new BitSet()));
    }
}
