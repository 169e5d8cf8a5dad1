package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** A configured RP and the groups that it serves. */
@AutoValue
public abstract class StaticRp {
    public abstract Address address();

    public abstract List<Prefix> groups();

    /** Whether it wins over whatever BSR and Auto-RP say of its groups. */
    public abstract boolean override();

    public static StaticRp of(Address address, List<Prefix> groups) {
        return of(address, groups, false);
    }

    public static StaticRp of(Address address, List<Prefix> groups, boolean override) {
        return new AutoValue_StaticRp(address, List.copyOf(groups), override);
    }
}
