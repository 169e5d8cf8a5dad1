package org.pimfabric.router.link;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.IpPacket;

/** A packet on its way out, which may have to wait for its next hop's MAC. */
@AutoValue
abstract class Outgoing {
    static Outgoing own(IpPacket packet, String name) {
        return own(packet, name, Integer.MAX_VALUE);
    }

    static Outgoing own(IpPacket packet, String name, int pathMtu) {
        return new AutoValue_Outgoing(packet, name, true, pathMtu, null);
    }

    static Outgoing forwarded(IpPacket packet, String name) {
        return new AutoValue_Outgoing(packet, name, false, Integer.MAX_VALUE, null);
    }

    abstract IpPacket packet();

    /** What to count it as. */
    abstract String name();

    /** Whether we are its source, who alone may fragment IPv6. */
    abstract boolean isOwn();

    /** A limit besides the interface's MTU. */
    abstract int pathMtu();

    /** The key to sign it with as it leaves, if any. */
    abstract @Nullable AhKey key();

    final Outgoing signedWith(@Nullable AhKey key) {
        return new AutoValue_Outgoing(packet(), name(), isOwn(), pathMtu(), key);
    }
}
