package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;

/** RFC 4610: routers that share one RP address. If a member's address is ours, so is the shared one. */
@AutoValue
public abstract class AnycastRp {
    public abstract Address address();

    public abstract List<Address> members();

    public static AnycastRp of(Address address, List<Address> members) {
        return new AutoValue_AnycastRp(address, List.copyOf(members));
    }
}
