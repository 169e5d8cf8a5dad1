package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.MalformedException;

/** One fragment of a Bootstrap message (RFC 5059 4.1). Its ranges are as sent: they need not be multicast. */
@AutoValue
public abstract class Bootstrap extends PimMessage {
    private static final int NO_FORWARD = 0x80;

    Bootstrap() {}

    /** A message that may be forwarded. */
    public static Bootstrap of(Address bsr, int priority, int hashMaskLength, int fragmentTag, List<Range> ranges) {
        return new AutoValue_Bootstrap(bsr, priority, hashMaskLength, fragmentTag, false, List.copyOf(ranges));
    }

    /** The size of an IP packet that holds a message with no range. Add each range's {@link Range#size}. */
    public static int emptyPacketSize(Family family) {
        return family.ipHeaderLength() + HEADER_LENGTH + 4 + EncodedUnicast.size(family);
    }

    public abstract Address bsr();

    /** The BSR's priority; higher is better. */
    public abstract int priority();

    public abstract int hashMaskLength();

    public abstract int fragmentTag();

    /** The N bit. */
    public abstract boolean noForward();

    public abstract List<Range> ranges();

    public final Bootstrap withNoForward(boolean noForward) {
        return new AutoValue_Bootstrap(bsr(), priority(), hashMaskLength(), fragmentTag(), noForward, ranges());
    }

    @Override
    public final PimType type() {
        return PimType.BOOTSTRAP;
    }

    static Bootstrap read(ByteReader in, Family family, int headerFlags) {
        int fragmentTag = in.u16("fragment tag");
        int hashMaskLength = EncodedUnicast.readMaskLength(in, family, "hash mask length");
        int priority = in.u8("BSR priority");
        Address bsr = EncodedUnicast.read(in, family, "BSR address");
        List<Range> ranges = new ArrayList<>();
        while (startsRange(in)) {
            ranges.add(Range.read(in, family));
        }
        return of(bsr, priority, hashMaskLength, fragmentTag, ranges).withNoForward((headerFlags & NO_FORWARD) != 0);
    }

    /** Nothing counts the ranges. Zeros, or less than a word, are trailing bytes; more is a range, perhaps cut short. */
    private static boolean startsRange(ByteReader in) {
        return in.remaining() >= 4 && !in.restIsZero();
    }

    @Override
    final int headerFlags() {
        return noForward() ? NO_FORWARD : 0;
    }

    @Override
    final void writeBody(ByteWriter out) {
        out.u16(fragmentTag()).u8(hashMaskLength()).u8(priority());
        EncodedUnicast.write(out, bsr());
        ranges().forEach(range -> range.write(out));
    }

    /** A range of groups, and those of its RPs that are in this fragment. */
    @AutoValue
    public abstract static class Range {
        Range() {}

        public static Range of(EncodedGroup group, int rpCount, List<Rp> rps) {
            return new AutoValue_Bootstrap_Range(group, rpCount, List.copyOf(rps));
        }

        /** A range with all its RPs. */
        public static Range of(EncodedGroup group, List<Rp> rps) {
            return of(group, rps.size(), rps);
        }

        /** The size on the wire of a range with this many RPs in the fragment. */
        public static int size(Family family, int rps) {
            return EncodedGroup.size(family) + 4 + rps * (EncodedUnicast.size(family) + 4);
        }

        public abstract EncodedGroup group();

        /** How many RPs the range has in all fragments together. */
        public abstract int rpCount();

        public abstract List<Rp> rps();

        private static Range read(ByteReader in, Family family) {
            EncodedGroup group = EncodedGroup.read(in, family);
            int rpCount = in.u8("RP count");
            int here = in.u8("fragment RP count");
            in.skip(2, "reserved field");
            if (here > rpCount) {
                throw new MalformedException(
                        Reason.BAD_FIELD, "the fragment holds " + here + " of " + rpCount + " RPs for " + group);
            }
            return of(group, rpCount, in.list(here, () -> Rp.read(in, family)));
        }

        private void write(ByteWriter out) {
            group().write(out);
            out.u8(rpCount()).u8(rps().size()).u16(0);
            for (Rp rp : rps()) {
                EncodedUnicast.write(out, rp.address());
                out.u16(rp.holdtimeSeconds()).u8(rp.priority()).u8(0);
            }
        }
    }

    /** A candidate RP for one range. */
    @AutoValue
    public abstract static class Rp {
        Rp() {}

        public static Rp of(Address address, int holdtimeSeconds, int priority) {
            return new AutoValue_Bootstrap_Rp(address, holdtimeSeconds, priority);
        }

        public abstract Address address();

        public abstract int holdtimeSeconds();

        /** Lower is better. */
        public abstract int priority();

        private static Rp read(ByteReader in, Family family) {
            Rp rp = of(EncodedUnicast.read(in, family, "RP address"), in.u16("RP holdtime"), in.u8("RP priority"));
            in.skip(1, "reserved field");
            return rp;
        }
    }
}
