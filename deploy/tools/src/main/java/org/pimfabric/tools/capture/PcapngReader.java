package org.pimfabric.tools.capture;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pimfabric.packet.bytes.Bytes;

/** The pcapng format: any number of sections, each with its own byte order and interfaces. */
final class PcapngReader implements CaptureReader {
    static final int SECTION_HEADER = 0x0a0d0d0a;

    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final int INTERFACE_DESCRIPTION = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int TIME_RESOLUTION_OPTION = 9;
    private static final int TIME_OFFSET_OPTION = 14;
    private static final BigInteger NANOS_PER_SECOND = BigInteger.TEN.pow(9);

    private final CaptureInput input;
    private final List<CaptureInterface> interfaces = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    PcapngReader(CaptureInput input) {
        this.input = input;
    }

    @Override
    public Optional<CapturedFrame> next() throws IOException {
        Optional<CapturedFrame> frame = Optional.empty();
        try {
            while (frame.isEmpty() && !input.atEnd()) {
                frame = readBlock();
            }
        } catch (BufferUnderflowException e) {
            throw input.damaged("a block is too short for what it holds");
        }
        return frame;
    }

    private Optional<CapturedFrame> readBlock() throws IOException {
        ByteBuffer header = input.read(8, order);
        int type = header.getInt(0);
        int alreadyRead = 8;
        if (type == SECTION_HEADER) {
            startSection();
            alreadyRead += 4;
        }
        int length = header.order(order).getInt(4);
        ByteBuffer body = input.read((long) length - alreadyRead - 4, order);
        if (input.read(4, order).getInt() != length) {
            throw input.damaged("a block's two lengths differ");
        }
        if (type == INTERFACE_DESCRIPTION) {
            interfaces.add(readInterface(body));
        }
        return switch (type) {
            case ENHANCED_PACKET -> Optional.of(readPacket(body.getInt(), body));
            case OBSOLETE_PACKET -> Optional.of(readObsoletePacket(body));
            case SIMPLE_PACKET -> Optional.of(readSimplePacket(body));
            default -> Optional.empty();
        };
    }

    private void startSection() throws IOException {
        int magic = input.read(4, ByteOrder.BIG_ENDIAN).getInt();
        if (magic != BYTE_ORDER_MAGIC && Integer.reverseBytes(magic) != BYTE_ORDER_MAGIC) {
            throw input.damaged("a section header has no byte-order mark");
        }
        order = magic == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        interfaces.clear();
    }

    private CaptureInterface readInterface(ByteBuffer body) {
        int linkType = body.getChar();
        take(body, 2);
        int snapshotLength = body.getInt();
        BigInteger ticksPerSecond = BigInteger.TEN.pow(6);
        long offsetSeconds = 0;
        while (body.remaining() >= 4) {
            int code = body.getChar();
            ByteBuffer value =
                    ByteBuffer.wrap(take(body, (body.getChar() + 3) & ~3)).order(order);
            if (code == TIME_RESOLUTION_OPTION) {
                byte resolution = value.get();
                ticksPerSecond = (resolution < 0 ? BigInteger.TWO : BigInteger.TEN).pow(resolution & 0x7f);
            } else if (code == TIME_OFFSET_OPTION) {
                offsetSeconds = value.getLong();
            }
        }
        return new CaptureInterface(linkType, snapshotLength, ticksPerSecond, offsetSeconds);
    }

    private CapturedFrame readObsoletePacket(ByteBuffer body) throws IOException {
        int interfaceId = body.getChar();
        take(body, 2);
        return readPacket(interfaceId, body);
    }

    private CapturedFrame readPacket(int interfaceId, ByteBuffer body) throws IOException {
        CaptureInterface source = captureInterface(interfaceId);
        long ticks = ((long) body.getInt() << 32) | Integer.toUnsignedLong(body.getInt());
        int capturedLength = body.getInt();
        long lengthOnWire = Integer.toUnsignedLong(body.getInt());
        Bytes bytes = Bytes.copyOf(take(body, capturedLength));
        return new CapturedFrame(input.countFrame(), source.time(ticks), source.linkType(), bytes, lengthOnWire);
    }

    private CapturedFrame readSimplePacket(ByteBuffer body) throws IOException {
        CaptureInterface source = captureInterface(0);
        int lengthOnWire = body.getInt();
        int limit = source.snapshotLength() > 0 ? source.snapshotLength() : Integer.MAX_VALUE;
        Bytes bytes = Bytes.copyOf(take(body, Math.min(lengthOnWire, limit)));
        return new CapturedFrame(input.countFrame(), Optional.empty(), source.linkType(), bytes, lengthOnWire);
    }

    private CaptureInterface captureInterface(int id) throws IOException {
        if (id < 0 || id >= interfaces.size()) {
            throw input.damaged("a frame is from interface " + id + ", which the file does not describe");
        }
        return interfaces.get(id);
    }

    private static byte[] take(ByteBuffer body, int length) {
        if (length < 0 || length > body.remaining()) {
            throw new BufferUnderflowException();
        }
        byte[] bytes = new byte[length];
        body.get(bytes);
        return bytes;
    }

    private record CaptureInterface(int linkType, int snapshotLength, BigInteger ticksPerSecond, long offsetSeconds) {
        /** Nothing for a time so far off that it must be damage. */
        Optional<Instant> time(long ticks) {
            BigInteger nanos = BigInteger.valueOf(ticks)
                    .multiply(NANOS_PER_SECOND)
                    .divide(ticksPerSecond)
                    .add(BigInteger.valueOf(offsetSeconds).multiply(NANOS_PER_SECOND));
            return nanos.bitLength() < Long.SIZE
                    ? Optional.of(Instant.EPOCH.plusNanos(nanos.longValue()))
                    : Optional.empty();
        }
    }
}
