package org.pimfabric.southbound.reconcile;

import com.google.auto.value.AutoValue;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.meter.Meter.Unit;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.rules.Policer;

/** The meter that a flow asks for, be it on a punt or on a stream. Flows with equal limits share one. */
@AutoValue
abstract class RateLimit {
    /** What is limited, in words. */
    abstract String subject();

    abstract Unit unit();

    /** A second's worth may come as one burst. */
    abstract long rate();

    static @Nullable RateLimit of(Flow flow) {
        Meter punt = flow.punt();
        Policer policer = flow.policer();
        if (punt != null && punt.packetsPerSecond() > 0 && flow.buckets().isEmpty()) {
            String subject = punt.budget().name().toLowerCase(Locale.ROOT) + " packets"
                    + (punt.port() == null ? "" : " from port " + punt.port());
            return new AutoValue_RateLimit(subject, Unit.PKTS_PER_SEC, punt.packetsPerSecond());
        }
        return policer == null
                ? null
                : new AutoValue_RateLimit(
                        "the packets of " + policer.stream(), Unit.KB_PER_SEC, policer.kilobitsPerSecond());
    }
}
