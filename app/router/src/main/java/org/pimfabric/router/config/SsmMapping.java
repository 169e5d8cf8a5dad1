package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** The sources to join for hosts that can only name a group. */
@AutoValue
public abstract class SsmMapping {
    public abstract List<Prefix> groups();

    public abstract List<Address> sources();

    public static SsmMapping of(List<Prefix> groups, List<Address> sources) {
        return new AutoValue_SsmMapping(List.copyOf(groups), List.copyOf(sources));
    }
}
