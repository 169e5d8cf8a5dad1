package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.router.config.InterfaceConfig;

/** One configured interface, in one address family. */
@AutoValue
public abstract class InterfaceView {

    public abstract InterfaceConfig config();

    /** The primary comes first. */
    public abstract List<InterfaceAddress> addresses();

    public abstract boolean up();

    public abstract @Nullable Address dr();

    public abstract @Nullable Address querier();

    public abstract int neighbors();

    public static InterfaceView of(
            InterfaceConfig config,
            List<InterfaceAddress> addresses,
            boolean up,
            @Nullable Address dr,
            @Nullable Address querier,
            int neighbors) {
        return new AutoValue_InterfaceView(config, addresses, up, dr, querier, neighbors);
    }
}
