package org.pimfabric.router.traffic;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.router.forwarding.SourceGroup;

/** A data packet in the router's hands. */
@AutoValue
public abstract class Datagram {
    public abstract IpPacket packet();

    /** Null for one that came in a Register. */
    public abstract @Nullable Interface arrivedOn();

    public abstract @Nullable Mac sender();

    /** Whether the router must forward it, because no switch has. */
    public abstract boolean missed();

    public static Datagram punted(IpPacket packet, Interface on, Mac sender, Punt punt) {
        return new AutoValue_Datagram(packet, on, sender, punt == Punt.MISSED);
    }

    public static Datagram decapsulated(IpPacket packet) {
        return new AutoValue_Datagram(packet, null, null, true);
    }

    public final SourceGroup stream() {
        return SourceGroup.of(packet().source(), packet().destination());
    }
}
