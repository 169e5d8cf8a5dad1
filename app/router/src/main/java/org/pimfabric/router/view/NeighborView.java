package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** One PIM neighbour. */
@AutoValue
public abstract class NeighborView {

    public abstract String interfaceName();

    public abstract Address address();

    public abstract List<Address> secondaryAddresses();

    public abstract long uptime();

    public abstract @Nullable Long expires();

    public abstract @Nullable Long drPriority();

    public abstract @Nullable Long generationId();

    public abstract boolean dr();

    public abstract boolean stateRefreshCapable();

    public static NeighborView of(
            String interfaceName,
            Address address,
            List<Address> secondaryAddresses,
            long uptime,
            @Nullable Long expires,
            @Nullable Long drPriority,
            @Nullable Long generationId,
            boolean dr,
            boolean stateRefreshCapable) {
        return new AutoValue_NeighborView(
                interfaceName,
                address,
                secondaryAddresses,
                uptime,
                expires,
                drPriority,
                generationId,
                dr,
                stateRefreshCapable);
    }
}
