package org.pimfabric.lab;

import java.nio.ByteBuffer;
import java.util.Optional;

/** What starts the payload of every packet of a {@link DataStream}. */
record Stamp(int stream, int number) {
    static final int BYTES = 12;
    private static final int MAGIC = 0x50494d46;

    static Optional<Stamp> read(ByteBuffer data, int offset) {
        return data.limit() >= offset + BYTES && data.getInt(offset) == MAGIC
                ? Optional.of(new Stamp(data.getInt(offset + 4), data.getInt(offset + 8)))
                : Optional.empty();
    }

    byte[] payload(int size) {
        return ByteBuffer.allocate(size)
                .putInt(MAGIC)
                .putInt(stream)
                .putInt(number)
                .array();
    }
}
