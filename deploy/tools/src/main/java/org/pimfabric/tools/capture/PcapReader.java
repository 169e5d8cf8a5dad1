package org.pimfabric.tools.capture;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;
import org.pimfabric.packet.bytes.Bytes;

/** The classic pcap format, in either byte order, with times in microseconds or nanoseconds. */
final class PcapReader implements CaptureReader {
    private static final int MICROSECOND_MAGIC = 0xa1b2c3d4;
    private static final int NANOSECOND_MAGIC = 0xa1b23c4d;

    private final CaptureInput input;
    private final ByteOrder order;
    private final long nanosPerTick;
    private final int linkType;

    PcapReader(CaptureInput input, int magic) throws IOException {
        if (!isMagic(magic) && !isMagic(Integer.reverseBytes(magic))) {
            throw new IOException("not a pcap or pcapng file");
        }
        this.input = input;
        order = isMagic(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        ByteBuffer header = input.read(24, order);
        nanosPerTick = header.getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
        linkType = header.getInt(20) & 0xffff; // The high bits describe a frame check sequence.
    }

    private static boolean isMagic(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
    }

    @Override
    public Optional<CapturedFrame> next() throws IOException {
        if (input.atEnd()) {
            return Optional.empty();
        }
        ByteBuffer header = input.read(16, order);
        Instant time = Instant.ofEpochSecond(unsigned(header), unsigned(header) * nanosPerTick);
        Bytes bytes = Bytes.copyOf(input.read(unsigned(header), order).array());
        return Optional.of(new CapturedFrame(input.countFrame(), Optional.of(time), linkType, bytes, unsigned(header)));
    }

    private static long unsigned(ByteBuffer header) {
        return Integer.toUnsignedLong(header.getInt());
    }
}
