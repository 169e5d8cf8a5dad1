package org.pimfabric.packet.pim;

import java.util.ArrayList;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;
import org.pimfabric.packet.pim.Hello.LanPruneDelay;
import org.pimfabric.packet.pim.Hello.UnknownOption;

/** The wire format of a Hello's options. */
final class HelloOptions {
    private static final int HOLDTIME = 1;
    private static final int LAN_PRUNE_DELAY = 2;
    private static final int DR_PRIORITY = 19;
    private static final int GENERATION_ID = 20;
    private static final int STATE_REFRESH_CAPABLE = 21;
    private static final int BIDIR_CAPABLE = 22;
    private static final int ADDRESS_LIST = 24;
    private static final int OPTION_HEADER_LENGTH = 4;
    private static final int STATE_REFRESH_VERSION = 1;

    private final Hello.Builder hello = Hello.builder();
    private final List<Address> addresses = new ArrayList<>();
    private final List<UnknownOption> unknown = new ArrayList<>();

    private HelloOptions() {}

    static Hello read(ByteReader in) {
        HelloOptions options = new HelloOptions();
        // Fewer bytes than an option's header are trailing bytes.
        while (in.remaining() >= OPTION_HEADER_LENGTH) {
            int type = in.u16("option type");
            options.readOption(type, in.bytes(in.u16("option length"), "value of option " + type));
        }
        return options.hello
                .addresses(options.addresses)
                .unknownOptions(options.unknown)
                .build();
    }

    private void readOption(int type, byte[] value) {
        switch (type) {
            case HOLDTIME:
                hello.holdtimeSeconds((int) number(value, 2, "Holdtime"));
                break;
            case LAN_PRUNE_DELAY:
                int delays = (int) number(value, 4, "LAN Prune Delay");
                hello.lanPruneDelay(LanPruneDelay.of(delays < 0, (delays >> 16) & 0x7fff, delays & 0xffff));
                break;
            case DR_PRIORITY:
                hello.drPriority(number(value, 4, "DR Priority"));
                break;
            case GENERATION_ID:
                hello.generationId(number(value, 4, "Generation ID"));
                break;
            case STATE_REFRESH_CAPABLE:
                hello.stateRefreshIntervalSeconds((int) (number(value, 4, "State Refresh Capable") >> 16) & 0xff);
                break;
            case BIDIR_CAPABLE:
                hello.bidirCapable(true);
                break;
            case ADDRESS_LIST:
                readAddressList(value);
                break;
            default:
                unknown.add(UnknownOption.of(type, value));
        }
    }

    private static long number(byte[] value, int length, String option) {
        if (value.length != length) {
            throw new MalformedException(
                    Reason.BAD_LENGTH, "the " + option + " option has length " + value.length + ", not " + length);
        }
        ByteReader in = new ByteReader(value);
        return length == 2 ? in.u16(option) : in.u32(option);
    }

    private void readAddressList(byte[] value) {
        Decoded<List<Address>> list = MalformedException.catching(() -> {
            ByteReader in = new ByteReader(value);
            List<Address> read = new ArrayList<>();
            while (in.remaining() > 0) {
                read.add(EncodedUnicast.read(in, "secondary address"));
            }
            return read;
        });
        if (list.isOk()) {
            addresses.addAll(list.value());
        } else if (list.reason() == Reason.BAD_ADDRESS) {
            // Addresses of a family that we do not know must not cost us the neighbour.
            unknown.add(UnknownOption.of(ADDRESS_LIST, value));
        } else {
            throw new MalformedException(list.reason(), list.detail());
        }
    }

    static void write(Hello hello, ByteWriter out) {
        hello.holdtimeSeconds().ifPresent(seconds -> option(out, HOLDTIME, 2).u16(seconds));
        hello.lanPruneDelay()
                .ifPresent(delay -> option(out, LAN_PRUNE_DELAY, 4)
                        .flagAnd(delay.trackingSupport(), delay.propagationDelayMillis(), 2)
                        .u16(delay.overrideIntervalMillis()));
        // Before the others, since stock ONOS cannot parse a Hello that ends in an empty option.
        if (hello.bidirCapable()) {
            option(out, BIDIR_CAPABLE, 0);
        }
        hello.drPriority().ifPresent(priority -> option(out, DR_PRIORITY, 4).u32(priority));
        hello.generationId().ifPresent(id -> option(out, GENERATION_ID, 4).u32(id));
        hello.stateRefreshIntervalSeconds()
                .ifPresent(seconds -> option(out, STATE_REFRESH_CAPABLE, 4)
                        .u8(STATE_REFRESH_VERSION)
                        .u8(seconds)
                        .u16(0));
        for (Family family : Family.values()) {
            writeAddressList(hello.addresses(), family, out);
        }
        for (UnknownOption unknown : hello.unknownOptions()) {
            option(out, unknown.type(), unknown.value().length())
                    .bytes(unknown.value().toArray());
        }
    }

    /** One list holds one family (RFC 7761 4.9.2). */
    private static void writeAddressList(List<Address> addresses, Family family, ByteWriter out) {
        ByteWriter list = new ByteWriter();
        addresses.stream()
                .filter(address -> address.family() == family)
                .forEach(address -> EncodedUnicast.write(list, address));
        byte[] value = list.toBytes();
        if (value.length > 0) {
            option(out, ADDRESS_LIST, value.length).bytes(value);
        }
    }

    private static ByteWriter option(ByteWriter out, int type, int length) {
        return out.u16(type).u16(length);
    }
}
