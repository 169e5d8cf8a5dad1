package org.pimfabric.packet.bytes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Reason;

/** Reads unsigned big-endian fields. Reading past the end throws a {@link MalformedException} that names the field. */
public final class ByteReader {
    private final byte[] bytes;
    private int position;

    public ByteReader(byte[] bytes) {
        this.bytes = bytes;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return bytes.length - position;
    }

    public int u8(String field) {
        return (int) unsigned(1, field);
    }

    public int u16(String field) {
        return (int) unsigned(2, field);
    }

    public long u32(String field) {
        return unsigned(4, field);
    }

    public Address address(Family family, String field) {
        return Address.of(bytes(family.bytes(), field));
    }

    public Mac mac(String field) {
        return Mac.of(bytes(Mac.BYTES, field));
    }

    public byte[] bytes(int count, String field) {
        skip(count, field);
        return Arrays.copyOfRange(bytes, position - count, position);
    }

    public byte[] rest() {
        return bytes(remaining(), "rest");
    }

    /** Whether nothing but zeros is left. */
    public boolean restIsZero() {
        return IntStream.range(position, bytes.length).allMatch(i -> bytes[i] == 0);
    }

    /** Reads {@code count} items. The list grows as they are read, so a false count allocates nothing. */
    public <T> List<T> list(int count, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(item.get());
        }
        return items;
    }

    public void skip(int count, String field) {
        if (count > remaining()) {
            throw new MalformedException(
                    Reason.TRUNCATED,
                    "no room for the " + field + " (bytes needed " + count + ", left " + remaining() + ")");
        }
        position += count;
    }

    private long unsigned(int count, String field) {
        skip(count, field);
        long value = 0;
        for (int i = position - count; i < position; i++) {
            value = (value << 8) | (bytes[i] & 0xff);
        }
        return value;
    }
}
