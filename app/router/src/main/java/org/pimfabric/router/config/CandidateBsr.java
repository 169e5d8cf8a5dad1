package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;

/** Our candidacy for Bootstrap Router of the whole domain, or of one scope zone (RFC 5059 3.1.1). */
@AutoValue
public abstract class CandidateBsr {
    public static final int DEFAULT_PRIORITY = 64;

    /** One of our own. */
    public abstract Address address();

    /** 0 to 255; higher is better. */
    public abstract int priority();

    public abstract int hashMaskLength();

    /** The zone's groups; null for the whole domain. For IPv6 it is a /16 such as ff05::/16, and names a scope. */
    public abstract @Nullable Prefix scope();

    public static CandidateBsr of(Address address, int priority) {
        return of(address, priority, defaultHashMaskLength(address.family()), null);
    }

    public static CandidateBsr of(Address address, int priority, int hashMaskLength, @Nullable Prefix scope) {
        return new AutoValue_CandidateBsr(address, priority, hashMaskLength, scope);
    }

    /** RFC 7761 4.7.2: four consecutive groups share an RP. */
    public static int defaultHashMaskLength(Family family) {
        return family.bits() - 2;
    }
}
