package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;

/** RFC 3973 4.7.10. */
@AutoValue
public abstract class StateRefresh extends PimMessage {
    private static final int PRUNE_INDICATOR = 0x80;
    private static final int PRUNE_NOW = 0x40;
    private static final int ASSERT_OVERRIDE = 0x20;

    StateRefresh() {}

    /** Starts a message with every flag clear and metrics of 0. Set the mask length, the TTL and the interval. */
    public static Builder builder(Address source, Address group, Address originator) {
        return new AutoValue_StateRefresh.Builder()
                .source(source)
                .group(group)
                .originator(originator)
                .rpt(false)
                .preference(0)
                .metric(0)
                .pruneIndicator(false)
                .pruneNow(false)
                .assertOverride(false);
    }

    public abstract Address source();

    public abstract Address group();

    /** The first-hop router. */
    public abstract Address originator();

    /** The R bit, which dense mode clears and ignores. */
    public abstract boolean rpt();

    /** Unsigned, 31 bits. */
    public abstract long preference();

    /** Unsigned, 32 bits. */
    public abstract long metric();

    /** The prefix length of the sender's route to the source. */
    public abstract int maskLength();

    /** How many more hops the message may travel; not the TTL of the IP header. */
    public abstract int ttl();

    /** The P bit: the interface on which the message was sent is pruned. */
    public abstract boolean pruneIndicator();

    /** The N bit. */
    public abstract boolean pruneNow();

    /** The O bit. */
    public abstract boolean assertOverride();

    public abstract int intervalSeconds();

    public abstract Builder toBuilder();

    @Override
    public final PimType type() {
        return PimType.STATE_REFRESH;
    }

    static StateRefresh read(ByteReader in, Family family) {
        Address group = EncodedGroup.readSingle(in, family);
        Address source = EncodedUnicast.read(in, family, "source");
        Builder refresh = builder(source, group, EncodedUnicast.read(in, family, "originator"));
        long word = in.u32("metric preference");
        refresh.rpt(word > Assert.INFINITE_PREFERENCE)
                .preference(word & Assert.INFINITE_PREFERENCE)
                .metric(in.u32("metric"))
                .maskLength(EncodedUnicast.readMaskLength(in, family, "route's mask length"))
                .ttl(in.u8("TTL"));
        int flags = in.u8("flags");
        return refresh.pruneIndicator((flags & PRUNE_INDICATOR) != 0)
                .pruneNow((flags & PRUNE_NOW) != 0)
                .assertOverride((flags & ASSERT_OVERRIDE) != 0)
                .intervalSeconds(in.u8("interval"))
                .build();
    }

    @Override
    final void writeBody(ByteWriter out) {
        EncodedGroup.of(group()).write(out);
        EncodedUnicast.write(out, source());
        EncodedUnicast.write(out, originator());
        int flags = (pruneIndicator() ? PRUNE_INDICATOR : 0)
                | (pruneNow() ? PRUNE_NOW : 0)
                | (assertOverride() ? ASSERT_OVERRIDE : 0);
        out.flagAnd(rpt(), preference(), 4).u32(metric());
        out.u8(maskLength()).u8(ttl()).u8(flags).u8(intervalSeconds());
    }

    /** Sets a State Refresh message's fields. */
    @AutoValue.Builder
    public abstract static class Builder {
        Builder() {}

        abstract Builder source(Address source);

        abstract Builder group(Address group);

        abstract Builder originator(Address originator);

        public abstract Builder rpt(boolean rpt);

        public abstract Builder preference(long preference);

        public abstract Builder metric(long metric);

        public abstract Builder maskLength(int length);

        public abstract Builder ttl(int ttl);

        public abstract Builder pruneIndicator(boolean pruned);

        public abstract Builder pruneNow(boolean pruneNow);

        public abstract Builder assertOverride(boolean override);

        public abstract Builder intervalSeconds(int seconds);

        public abstract StateRefresh build();
    }
}
