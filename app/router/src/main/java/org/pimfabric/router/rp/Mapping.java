package org.pimfabric.router.rp;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.view.RpView.Origin;

/** One RP for one range of groups: all that decides whether it is chosen, and nothing that a refresh changes. */
@AutoValue
abstract class Mapping {
    abstract Prefix groups();

    abstract Address rp();

    abstract Origin origin();

    /** Lower is better. */
    abstract int priority();

    /** False if the range is not for sparse mode: BSR marks it bidirectional, or Auto-RP negative. */
    abstract boolean sparse();

    abstract int hashMaskLength();

    /** How narrow the scope zone is that the mapping belongs to; zero outside any. */
    abstract int scopeLength();

    /** For a static RP, whether it wins over those that are learned. */
    abstract boolean override();

    static Mapping configured(Prefix groups, StaticRp rp) {
        return new AutoValue_Mapping(
                groups,
                rp.address(),
                Origin.STATIC,
                0,
                true,
                CandidateBsr.defaultHashMaskLength(groups.family()),
                0,
                rp.override());
    }

    static Mapping fromBsr(RpSet.Lease lease, int hashMaskLength, Scope scope) {
        return new AutoValue_Mapping(
                lease.groups,
                lease.rp,
                Origin.BSR,
                lease.priority,
                lease.sparse,
                hashMaskLength,
                scope.narrowness(),
                false);
    }

    static Mapping fromAutoRp(RpSet.Lease lease) {
        return new AutoValue_Mapping(lease.groups, lease.rp, Origin.AUTO_RP, 0, lease.sparse, 0, 0, false);
    }
}
