package org.pimfabric.router.sparse;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.config.AnycastRp;
import org.pimfabric.router.core.Context;

/** RFC 4610: the other routers that share an RP address with us. */
final class AnycastRps {
    private final Context context;

    AnycastRps(Context context) {
        this.context = context;
    }

    List<Address> peers(Address rp) {
        return ownAddress(rp) == null
                ? List.of()
                : members(rp).stream()
                        .filter(member -> !context.mrib().isLocal(member))
                        .collect(Collectors.toList());
    }

    /** Returns the address by which the peers know us. */
    @Nullable
    Address ownAddress(@Nullable Address rp) {
        return members(rp).stream().filter(context.mrib()::isLocal).findFirst().orElse(null);
    }

    private List<Address> members(@Nullable Address rp) {
        for (AnycastRp set : context.config().anycastRps()) {
            if (set.address().equals(rp)) {
                return set.members();
            }
        }
        return List.of();
    }
}
