package org.pimfabric.packet.ip;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** The options area of an IPv4 header (RFC 791 3.1). */
final class Ipv4Options {
    private static final int END = 0;
    private static final int NO_OPERATION = 1;
    private static final int COPIED = 0x80;

    private Ipv4Options() {}

    /** Each option but padding, with its type and length bytes. */
    static List<byte[]> parse(byte[] area) {
        List<byte[]> options = new ArrayList<>();
        ByteReader in = new ByteReader(area);
        while (in.remaining() > 0) {
            int type = in.u8("IPv4 option");
            if (type == END) {
                break;
            }
            if (type != NO_OPERATION) {
                int length = in.u8("IPv4 option");
                if (length < 2) {
                    throw new MalformedException(Reason.BAD_LENGTH, "IPv4 option " + type + " has length " + length);
                }
                in.skip(length - 2, "IPv4 option");
                options.add(Arrays.copyOfRange(area, in.position() - length, in.position()));
            }
        }
        return options;
    }

    /** The options area of every fragment but the first. */
    static byte[] copiedIntoFragments(byte[] area) {
        ByteWriter out = new ByteWriter();
        parse(area).stream().filter(option -> (option[0] & COPIED) != 0).forEach(out::bytes);
        byte[] copied = out.toBytes();
        return Arrays.copyOf(copied, (copied.length + 3) / 4 * 4);
    }
}
