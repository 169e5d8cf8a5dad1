package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;

/** RFC 7761 4.9.6. */
@AutoValue
public abstract class Assert extends PimMessage {
    public static final long INFINITE_PREFERENCE = 0x7fff_ffffL;
    public static final long INFINITE_METRIC = 0xffff_ffffL;

    Assert() {}

    public static Assert of(Address source, Address group, boolean rpt, long preference, long metric) {
        return new AutoValue_Assert(source, group, rpt, preference, metric);
    }

    /** AssertCancel (RFC 7761 4.6.4). */
    public static Assert cancel(Address source, Address group) {
        return of(source, group, true, INFINITE_PREFERENCE, INFINITE_METRIC);
    }

    /** May be unspecified in a (*,G) Assert. */
    public abstract Address source();

    public abstract Address group();

    /** The R bit. */
    public abstract boolean rpt();

    /** Unsigned, 31 bits. */
    public abstract long preference();

    /** Unsigned, 32 bits. */
    public abstract long metric();

    @Override
    public final PimType type() {
        return PimType.ASSERT;
    }

    static Assert read(ByteReader in, Family family) {
        Address group = EncodedGroup.readSingle(in, family);
        Address source = EncodedUnicast.read(in, family, "source");
        long word = in.u32("metric preference");
        return of(source, group, word > INFINITE_PREFERENCE, word & INFINITE_PREFERENCE, in.u32("metric"));
    }

    @Override
    final void writeBody(ByteWriter out) {
        EncodedGroup.of(group()).write(out);
        EncodedUnicast.write(out, source());
        out.flagAnd(rpt(), preference(), 4).u32(metric());
    }
}
