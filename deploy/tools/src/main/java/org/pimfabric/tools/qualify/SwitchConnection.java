package org.pimfabric.tools.qualify;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFFactories;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFVersion;

/** An OpenFlow 1.3 connection from a switch. Each request is followed by a barrier, so that silence is an answer too. */
final class SwitchConnection {
    static final OFFactory FACTORY = OFFactories.getFactory(OFVersion.OF_13);

    private static final int HEADER = 8;
    private static final byte HELLO = 0;
    private static final byte ECHO_REQUEST = 2;
    private static final byte ECHO_REPLY = 3;
    private static final byte BARRIER_REPLY = 21;
    private static final short VERSION_BITMAP = 1;
    private static final int VERSION = FACTORY.getVersion().getWireVersion();

    private final Socket socket;
    private final DataInputStream in;
    private Instant deadline;
    private int lastXid;

    /** Fails unless the switch speaks OpenFlow 1.3. No answer is awaited past the deadline. */
    SwitchConnection(Socket socket, Instant deadline) throws IOException {
        this.socket = socket;
        this.deadline = deadline;
        in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        send(List.of(FACTORY.buildHello().build()));
        ByteBuffer hello = readRaw();
        if (hello.get(1) != HELLO) {
            throw new IOException("what has connected does not speak OpenFlow");
        }
        boolean listsVersions = hello.limit() >= 2 * HEADER && hello.getShort(HEADER) == VERSION_BITMAP;
        if (listsVersions ? (hello.getInt(HEADER + Integer.BYTES) >> VERSION & 1) == 0 : hello.get(0) < VERSION) {
            throw new IOException("the switch does not offer OpenFlow 1.3; its newest is 1." + (hello.get(0) - 1));
        }
    }

    /** Allows more time, for clearing up. */
    void extendDeadline(Duration more) {
        deadline = Instant.now().plus(more);
    }

    void send(List<? extends OFMessage> messages) throws IOException {
        ByteBuf bytes = Unpooled.buffer();
        messages.forEach(message -> message.writeTo(bytes));
        socket.getOutputStream().write(ByteBufUtil.getBytes(bytes));
    }

    /** Returns all that the switch says until it has dealt with the messages. */
    List<ByteBuffer> askRaw(List<? extends OFMessage> messages) throws IOException {
        int xid = ++lastXid;
        send(messages);
        send(List.of(FACTORY.buildBarrierRequest().setXid(xid).build()));
        List<ByteBuffer> said = new ArrayList<>();
        for (ByteBuffer next = readRaw();
                next.get(1) != BARRIER_REPLY || next.getInt(Integer.BYTES) != xid;
                next = readRaw()) {
            said.add(next);
        }
        return said;
    }

    /** The same, for one kind of answer. What cannot be parsed, such as a maker's own extension, is left out. */
    <T> List<T> ask(Class<T> kind, List<? extends OFMessage> messages) throws IOException {
        return askRaw(messages).stream()
                .flatMap(raw -> parse(raw).stream())
                .filter(kind::isInstance)
                .map(kind::cast)
                .toList();
    }

    private static Optional<OFMessage> parse(ByteBuffer raw) {
        try {
            return Optional.ofNullable(FACTORY.getReader().readFrom(Unpooled.wrappedBuffer(raw)));
        } catch (OFParseError | RuntimeException e) {
            return Optional.empty();
        }
    }

    private ByteBuffer readRaw() throws IOException {
        while (true) {
            socket.setSoTimeout(
                    (int) Math.max(1, Duration.between(Instant.now(), deadline).toMillis()));
            byte[] header = new byte[HEADER];
            in.readFully(header);
            int length = ByteBuffer.wrap(header).getChar(2);
            if (length < HEADER || Instant.now().isAfter(deadline)) {
                throw new IOException(
                        length < HEADER ? "what has connected does not speak OpenFlow" : "the switch is too slow");
            }
            byte[] message = Arrays.copyOf(header, length);
            in.readFully(message, HEADER, length - HEADER);
            if (message[1] != ECHO_REQUEST) {
                return ByteBuffer.wrap(message);
            }
            message[1] = ECHO_REPLY;
            socket.getOutputStream().write(message);
        }
    }
}
