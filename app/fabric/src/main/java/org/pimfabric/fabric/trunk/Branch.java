package org.pimfabric.fabric.trunk;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Mac;

/**
 * What a switch, and those beyond it, do with a trunk's packets that come in by one port. The label is a hash of just
 * that. So trunks share their equal branches, a change elsewhere in a trunk leaves a branch's rule alone, and no mixture
 * of old and new rules can make a loop.
 */
@AutoValue
public abstract class Branch {
    /** The low half of a MAC's first byte, for a locally administered unicast address. The other 44 bits are hash. */
    private static final int LOCAL_UNICAST = 0x06;

    public abstract Port in();

    /** Whether this switch has receivers, so that the packets go on to their streams' own rules. */
    public abstract boolean delivers();

    public abstract List<Leg> legs();

    public static Branch of(Port in, boolean delivers, List<Leg> legs) {
        return new AutoValue_Branch(in, delivers, List.copyOf(legs));
    }

    /** The branch at which every trunk ends. */
    public static Branch leaf(Port in) {
        return of(in, true, List.of());
    }

    @Memoized
    long fingerprint() {
        return Leg.fingerprint(delivers() ? 1 : 0, legs());
    }

    @Memoized
    Mac label() {
        byte[] bytes = Arrays.copyOf(
                ByteBuffer.allocate(Long.BYTES).putLong(fingerprint()).array(), Mac.BYTES);
        bytes[0] = (byte) ((bytes[0] & 0xf0) | LOCAL_UNICAST);
        return Mac.of(bytes);
    }

    /** Matching the port keeps a host at an edge from using a label. */
    public final Flow flow() {
        Match match =
                Match.builder().inPort(in().number()).destinationMac(label()).build();
        List<Bucket> buckets = new ArrayList<>();
        legs().forEach(leg -> buckets.add(leg.bucket().forPacketsFrom(in().number())));
        Flow flow =
                Flow.forwarding(Flow.Key.of(in().device(), Layout.MAIN_TABLE, Layout.LABEL_PRIORITY, match), buckets);
        return delivers() ? flow.thenToSecondTable(Layout.DELIVERED) : flow;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Branch
                && fingerprint() == ((Branch) other).fingerprint()
                && in().equals(((Branch) other).in());
    }

    @Override
    public final int hashCode() {
        return 31 * in().hashCode() + Long.hashCode(fingerprint());
    }
}
