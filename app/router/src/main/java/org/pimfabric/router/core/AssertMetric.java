package org.pimfabric.router.core;

import com.google.auto.value.AutoValue;
import java.util.Comparator;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;

/** RFC 7761 4.6.3. Dense mode's metric is the same with the RPT bit clear. */
@AutoValue
public abstract class AssertMetric {
    private static final Comparator<AssertMetric> BEST_FIRST = Comparator.comparing(AssertMetric::rpt)
            .thenComparingLong(AssertMetric::preference)
            .thenComparingLong(AssertMetric::metric)
            .thenComparing(AssertMetric::address, Comparator.reverseOrder());

    public abstract boolean rpt();

    public abstract long preference();

    public abstract long metric();

    public abstract Address address();

    public static AssertMetric of(boolean rpt, long preference, long metric, Address address) {
        return new AutoValue_AssertMetric(rpt, preference, metric, address);
    }

    /** spt_assert_metric(S,I) or rpt_assert_metric(G,I), given the way to the source or to the RP. */
    public static AssertMetric of(boolean rpt, Rpf rpf, Interface on) {
        return of(rpt, rpf.preference(), rpf.metric(), on.address());
    }

    public static AssertMetric infinite(Family family) {
        return of(true, Rpf.INFINITE_PREFERENCE, Rpf.INFINITE_METRIC, family.unspecified());
    }

    /** Returns whether an Assert with this metric is an AssertCancel. */
    public final boolean isInfinite() {
        return preference() == Rpf.INFINITE_PREFERENCE && metric() == Rpf.INFINITE_METRIC;
    }

    /** An infinite metric is better than nothing, and worse than anything else. */
    public final boolean isBetterThan(AssertMetric other) {
        return !isInfinite() && (other.isInfinite() || BEST_FIRST.compare(this, other) < 0);
    }

    @Override
    public final String toString() {
        return (rpt() ? "shared tree, " : "") + "preference " + preference() + ", metric " + metric();
    }
}
