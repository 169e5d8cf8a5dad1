package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** Our offer to the BSR to be RP for some groups (RFC 5059 3.2). */
@AutoValue
public abstract class CandidateRp {
    public static final int DEFAULT_PRIORITY = 192;
    public static final long DEFAULT_PERIOD = 60_000;

    /** One of our own. */
    public abstract Address address();

    public abstract List<Prefix> groups();

    /** 0 to 255; lower is better. */
    public abstract int priority();

    /** Milliseconds between advertisements, each of which holds for two and a half of these or of the BSR's periods. */
    public abstract long period();

    public static CandidateRp of(Address address, List<Prefix> groups) {
        return of(address, groups, DEFAULT_PRIORITY, DEFAULT_PERIOD);
    }

    public static CandidateRp of(Address address, List<Prefix> groups, int priority, long period) {
        return new AutoValue_CandidateRp(address, List.copyOf(groups), priority, period);
    }
}
