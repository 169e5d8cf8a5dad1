package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.util.List;

/** An ALL group. It is known by its contents and never changes, so all flows with the same buckets share one. */
@AutoValue
public abstract class Group {
    public abstract String device();

    public abstract List<Bucket> buckets();

    static Group of(String device, List<Bucket> buckets) {
        return new AutoValue_Group(device, buckets);
    }

    @Memoized
    @Override
    public abstract int hashCode();
}
