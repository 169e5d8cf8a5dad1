package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;
import org.pimfabric.router.forwarding.SourceGroup;

/** A meter of one stream's own, which drops what the stream sends beyond its booking. */
@AutoValue
public abstract class Policer {
    public abstract SourceGroup stream();

    public abstract long kilobitsPerSecond();

    public static Policer of(SourceGroup stream, long kilobitsPerSecond) {
        return new AutoValue_Policer(stream, kilobitsPerSecond);
    }
}
