package org.pimfabric.fabric.trunk;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.topology.Fingerprint;
import org.pimfabric.fabric.topology.Link;

/** One link of a trunk, with all that lies beyond it. */
@AutoValue
public abstract class Leg {
    public abstract Link link();

    public abstract Branch beyond();

    /** Where the switch sends the packets instead while the link's port is down. It reaches the same receivers. */
    public abstract @Nullable Leg backup();

    /** The links of the backup, up to the switches at which it rejoins the trunk. */
    public abstract List<Link> detour();

    public static Leg of(Link link, boolean delivers, List<Leg> onward) {
        return new AutoValue_Leg(link, Branch.of(link.to(), delivers, onward), null, List.of());
    }

    public final Leg backedUpBy(Leg other, List<Link> links) {
        return new AutoValue_Leg(link(), beyond(), other, List.copyOf(links));
    }

    final Bucket bucket() {
        Bucket usual = Bucket.unchanged(link().from().number()).labelled(beyond().label());
        Leg backup = backup();
        return backup == null ? usual : usual.backedUpBy(backup.bucket());
    }

    static long fingerprint(long seed, List<Leg> legs) {
        long hash = Fingerprint.add(seed, legs.size());
        for (Leg leg : legs) {
            Leg backup = leg.backup();
            hash = Fingerprint.add(hash, leg.link().from().number());
            hash = Fingerprint.add(
                    Fingerprint.add(hash, leg.link().to().device()),
                    leg.link().to().number());
            hash = Fingerprint.add(hash, leg.beyond().fingerprint());
            hash = backup == null ? hash : fingerprint(hash, List.of(backup));
        }
        return hash;
    }
}
