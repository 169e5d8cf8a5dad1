package org.pimfabric.lab;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.MulticastSocket;
import org.pimfabric.lab.os.Wait;

/** UDP packets to a group, numbered from 0 and sent at a steady rate until the stream or the scenario is stopped. */
public final class DataStream {
    /** A rate that the sender cannot reach, so that it never pauses. */
    public static final int FLAT_OUT = Integer.MAX_VALUE;

    static final int PORT = 47_000;
    private static final AtomicInteger IDS = new AtomicInteger();

    /** How a stream is sent. {@code size} is that of the UDP payload; {@code trafficClass} holds DSCP and ECN. */
    public record Shape(int ttl, int size, int perSecond, int trafficClass) {
        public static final Shape USUAL = new Shape(16, 200, 100, 0);

        public Shape withTtl(int value) {
            return new Shape(value, size, perSecond, trafficClass);
        }

        public Shape withSize(int value) {
            return new Shape(ttl, value, perSecond, trafficClass);
        }

        public Shape withRate(int value) {
            return new Shape(ttl, size, value, trafficClass);
        }

        public Shape withTrafficClass(int value) {
            return new Shape(ttl, size, perSecond, value);
        }
    }

    private final int id = IDS.incrementAndGet();
    private final String source;
    private final String group;
    private final Shape shape;
    private final AtomicInteger sent = new AtomicInteger();
    private final Thread sender;
    private volatile boolean stopped;

    DataStream(MulticastSocket socket, String source, String group, Shape shape) {
        this.source = source;
        this.group = group;
        this.shape = shape;
        socket.prepareToSend(shape.ttl(), shape.trafficClass());
        sender = Io.spawn("stream to " + group, () -> send(socket));
    }

    private void send(MulticastSocket socket) {
        long gap = Duration.ofSeconds(1).toNanos() / shape.perSecond();
        try (socket) {
            for (long due = System.nanoTime(); !stopped; ) {
                socket.send(new Stamp(id, sent.get()).payload(shape.size()));
                sent.incrementAndGet();
                // After a stall the stream goes on at its rate; it does not catch up in a burst.
                due = Math.max(due + gap, System.nanoTime() + gap / 2);
                LockSupport.parkNanos(due - System.nanoTime());
            }
        }
    }

    public String source() {
        return source;
    }

    public String group() {
        return group;
    }

    public int ttl() {
        return shape.ttl();
    }

    /** How many packets have been sent, which is also the number of the next. */
    public int sent() {
        return sent.get();
    }

    /** Waits until the stream's first packets have been sent. */
    public Packets first(int count) {
        return from(0, count);
    }

    /** Waits until so many more packets have been sent. */
    public Packets next(int count) {
        // The packet numbered sent() may be on its way already.
        return from(sent() + 1, count);
    }

    public Packets from(int first, int count) {
        Duration limit = Wait.LIMIT.plusSeconds(count / shape.perSecond());
        Wait.until(this + " has sent packet " + (first + count), limit, () -> sent() >= first + count);
        return new Packets(this, first, count);
    }

    public void stop() {
        stopped = true;
        Io.run(sender::join);
    }

    int id() {
        return id;
    }

    boolean isStopped() {
        return stopped;
    }

    @Override
    public String toString() {
        return "(" + source + ", " + group + ")";
    }
}
