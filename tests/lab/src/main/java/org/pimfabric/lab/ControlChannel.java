package org.pimfabric.lab;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.pimfabric.lab.os.Namespace;
import org.pimfabric.lab.os.Relay;
import org.pimfabric.lab.relay.Refuser;

/** A switch's OpenFlow connection. The lab carries it to the controller's namespace, and watches it on the way. */
final class ControlChannel implements AutoCloseable {
    private static final int HEADER = 8;
    private static final int OPENFLOW_13 = 4;
    private static final int PACKET_IN = 10;
    private static final int FLOW_MOD = 14;
    private static final int GROUP_MOD = 15;
    private static final int MATCH_OFFSET = 24;
    private static final int BUFFER_BYTES = 1 << 16;

    private final Relay relay;
    private final List<Frame> packetIns = new ArrayList<>();
    private final AtomicInteger changes = new AtomicInteger();
    private final Refuser refuser;
    private final Consumer<byte[]> tampering;
    private boolean held;

    /** {@code tampering} may change each packet-in. */
    ControlChannel(Namespace controller, Refuser refuser, Consumer<byte[]> tampering) {
        this.refuser = refuser;
        this.tampering = tampering;
        relay = new Relay(
                Namespace.LAB,
                0,
                controller,
                6653,
                (from, to) -> copy(from, to, this::fromSwitch),
                (from, to) -> copy(from, to, this::fromController));
    }

    int port() {
        return relay.port();
    }

    int connections() {
        return relay.connections();
    }

    int changes() {
        return changes.get();
    }

    synchronized int packetInCount() {
        return packetIns.size();
    }

    /** While held, the connection stays open but carries nothing, as if the controller hung. */
    synchronized void hold(boolean value) {
        held = value;
        notifyAll();
    }

    void refuse(boolean value) {
        relay.refuse(value);
    }

    void hangUp() {
        relay.hangUp();
    }

    private synchronized void awaitRelease() throws InterruptedIOException {
        try {
            while (held) {
                wait();
            }
        } catch (InterruptedException e) {
            throw new InterruptedIOException(e.toString());
        }
    }

    synchronized List<Frame> packetIns() {
        return List.copyOf(packetIns);
    }

    private synchronized byte[] fromSwitch(byte[] message) {
        if (message[0] == OPENFLOW_13 && message[1] == PACKET_IN) {
            tampering.accept(message);
            int paddedMatch = (ByteBuffer.wrap(message).getShort(MATCH_OFFSET + 2) + 7) / 8 * 8;
            byte[] frame = Arrays.copyOfRange(message, MATCH_OFFSET + paddedMatch + 2, message.length);
            Frame punted = new Frame(Instant.now(), frame);
            // Link discovery never rests, and is not the app's.
            if (punted.isIp()) {
                packetIns.add(punted);
            }
        }
        return refuser.toController(message);
    }

    private byte[] fromController(byte[] message) {
        if (message[1] == FLOW_MOD || message[1] == GROUP_MOD) {
            changes.incrementAndGet();
        }
        return refuser.toSwitch(message);
    }

    private void copy(InputStream from, OutputStream to, UnaryOperator<byte[]> watcher) throws IOException {
        var buffer = new BufferedInputStream(from, BUFFER_BYTES) {
            synchronized boolean holdsMore() {
                return pos < count;
            }
        };
        DataInputStream in = new DataInputStream(buffer);
        OutputStream out = new BufferedOutputStream(to, BUFFER_BYTES);
        byte[] header = new byte[HEADER];
        while (true) {
            in.readFully(header);
            byte[] message = Arrays.copyOf(header, ByteBuffer.wrap(header).getChar(2));
            in.readFully(message, HEADER, message.length - HEADER);
            awaitRelease();
            out.write(watcher.apply(message));
            // A write for each message of a burst would cost more than the switch does.
            if (!buffer.holdsMore()) {
                out.flush();
            }
        }
    }

    @Override
    public void close() {
        hold(false);
        relay.close();
    }
}
